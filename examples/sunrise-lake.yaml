# Sunrise Lake Dam, from the case studies of the Montana guideline (2012).
# "Assumed" marks each value that the guideline does not record.
format: 1
name: Sunrise Lake Dam
units: us
dam:
  crest_elevation: 9212     # assumed
  notch_depth: 6            # the crest was notched; the depth is assumed
reservoir:
  pool_elevation: 9200
  surface_area: 900         # the recorded maximum; assumed to be the area at this pool
outlet:
  elevation: 9175           # assumed
goal:
  target_elevation: 9199    # assumed
  within: 120               # assumed: it ran through a winter
logistics:
  access: road              # assumed
  power: fuel               # assumed
about:
  county: Apache
  state: AZ
