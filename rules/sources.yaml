# The publications behind the short names used in these rules. A "planning value" has no
# publication behind it: replace it where you know better.
sources:
  MT: >-
    Morrison-Maierle, Inc., for the Montana Department of Natural Resources and Conservation.
    Guidelines for Use of Pumps and Siphons for Emergency Reservoir Drawdown. December 2012.
  WDE: >-
    URS Corporation. Simple Steps to Siphoning. Western Dam Engineering Technical Notes,
    1(1). March 2013.
  PFRA: >-
    Prairie Farm Rehabilitation Administration, Agriculture and Agri-Food Canada. Water Conveyance
    with Syphons. September 2000.
  WP: >-
    Wigginton, D. Theoretical flow rates for siphons: head-discharge charts. In WATERpak.
