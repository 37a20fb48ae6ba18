criterion:
  name: A foot a day for 10 days
  about: A shallow pool is lowered by four fifths of its depth
  source: planning value
  lower_by: 10 ft
  within: drop / 1 ft/day
