criterion:
  name: UK
  about: For the highest consequence, 5 % of the height in a day, up to 1 m a day
  source: "planning value, after the UK drawdown guide as quoted second-hand: confirm the current guide"
  # The guide sets a rate; holding it over the top third of the height is a planning value.
  lower_by: height / 3
  within: 1 days * drop / min(5 % * height, 1 m)
