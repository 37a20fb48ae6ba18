criterion:
  name: Pennsylvania
  about: >-
    The top 2 ft in 24 hours against 70 % of the highest mean monthly inflow. An earthfill dam may
    not fall more than 1 ft a day without approval
  source: "planning value, after 25 Pa. Code 105.96 as quoted second-hand: confirm the current rule"
  lower_by: 2 ft
  within: 24 h
  inflow: 70 % * highest_monthly_inflow
  safe_rate: 1 ft/day
