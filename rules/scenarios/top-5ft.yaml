criterion:
  name: The top 5 ft in 5 days
  about: A shallow pool is lowered by four fifths of its depth
  source: planning value
  lower_by: 5 ft
  within: 5 days
