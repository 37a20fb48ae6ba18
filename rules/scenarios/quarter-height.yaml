criterion:
  name: A quarter of the height in 30 days
  about: A shallow pool is lowered by four fifths of its depth
  source: planning value
  lower_by: 25 % * height
  within: 30 days
