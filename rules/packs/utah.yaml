criterion:
  name: Utah
  about: 90 % of the active storage in 30 days, ignoring inflow
  source: "planning value, after R655-11-7A as quoted second-hand: confirm the current rule"
  release_share: 90 % * (1 - dead_storage / storage if known(dead_storage) else 1)
  within: 30 days
  inflow: 0 cfs
