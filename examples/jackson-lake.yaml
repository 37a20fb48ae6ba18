# Jackson Lake Dam, from the case studies of the Montana guideline (2012), with the second pipe
# that collapsed there. Delete the siphon section to have one designed.
# "Assumed" marks each value that the guideline does not record.
format: 1
name: Jackson Lake Dam
units: us
dam:
  crest_elevation: 5181
reservoir:
  pool_elevation: 5170
  surface_area: 36          # assumed to be the area at this pool
  storage: 490              # the recorded maximum; assumed to be held at this pool
outlet:
  elevation: 5148           # assumed: the crest less the dam's 33 ft
goal:
  target_elevation: 5167    # assumed
  within: 30                # assumed
logistics:
  access: road              # assumed
  power: fuel               # assumed
siphon:
  material: pvc
  size: 8                   # assumed
  wall: 120 psi             # the first pipe, of 80 psi, collapsed too
about:
  county: Meagher
  state: MT
