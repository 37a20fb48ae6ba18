# Park Lake Dam, from the case studies of the Montana guideline (2012).
# "Assumed" marks each value that the guideline does not record.
format: 1
name: Park Lake Dam
units: us
dam:
  crest_elevation: 6364
reservoir:
  pool_elevation: 6355
  storage: 423              # the recorded capacity; assumed to be held at this pool
  surface_area: 30          # assumed
outlet:
  elevation: 6307
goal:
  target_elevation: 6352    # assumed; the pool went to 6,347, which is past a siphon's limit
  within: 14                # the siphons ran for about two weeks
logistics:
  access: road              # assumed
  power: fuel               # assumed
about:
  county: Jefferson
  state: MT
