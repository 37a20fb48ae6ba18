# Crow Dam, from the case studies of the Montana guideline (2012).
# "Assumed" marks each value that the guideline does not record.
format: 1
name: Crow Dam
units: us
dam:
  crest_elevation: 2875
reservoir:
  pool_elevation: 2867
  storage: 3500             # the restricted storage; assumed to be held at this pool
  surface_area: 150         # assumed
outlet:
  elevation: 2800           # assumed
goal:
  target_elevation: 2842    # the pool was expected to swing by more than 25 ft
  flow: 21                  # the stream flow that had to be kept up
  duration: 7
logistics:
  access: road              # assumed
  power: fuel               # diesel generators were used
about:
  county: Lake
  state: MT
