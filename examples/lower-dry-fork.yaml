# Lower Dry Fork Dam, from the case studies of the Montana guideline (2012). Three 18 in HDPE
# siphons were built there. "Assumed" marks each value that the guideline does not record.
format: 1
name: Lower Dry Fork Dam
units: us
dam:
  crest_elevation: 2864
  notch_depth: 3            # the crest was notched; the depth is assumed
reservoir:
  pool_elevation: 2858      # assumed: the pool was full
  surface_area: 350
  storage: 3856
outlet:
  elevation: 2832           # assumed
goal:
  target_elevation: 2848    # assumed, from the 16 ft lift at which vortices formed
  flow: 60                  # delivered at full pool; assumed to be held down to the target
  duration: 90              # assumed: an irrigation season
logistics:
  access: road              # assumed
  power: fuel               # assumed
about:
  county: Sanders
  state: MT
