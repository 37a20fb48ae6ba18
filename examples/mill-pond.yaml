# A made-up dam, to try things on.
format: 1
name: Mill Pond Dam
units: us
dam:
  crest_elevation: 3126
  crest_width: 12
  upstream_slope: 3:1
  downstream_slope: 2:1
  spillway_elevation: 3121
reservoir:
  pool_elevation: 3120
  surface_area: 18
  storage: 160
  inflow: 0.8
outlet:
  elevation: 3096
goal:
  target_elevation: 3114
  within: 12
  max_rate: 1
logistics:
  access: road
  power: fuel
about:
  hazard: high
