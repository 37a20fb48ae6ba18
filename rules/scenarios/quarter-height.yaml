criterion:
  name: A quarter of the height in 30 days
  about: A shallow pool is lowered by four fifths of its depth
  source: planning value
  lower_by: min(25 % * height, 80 % * depth) if known(depth) else 25 % * height
  within: 30 days
