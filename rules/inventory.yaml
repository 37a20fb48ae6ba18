# How `decider batch` makes a site from a row of an inventory, and ranks the results.
#
# Facts of a row. Zero counts as not recorded.
#   height          the dam height, or else the NID, structural or hydraulic height
#   storage         the NID storage, or else the maximum or normal storage
#   max_storage, normal_storage, surface_area
#   dry             the normal storage is recorded as zero
#   main_height     the tallest structure with the same ID, which is the one on the river
#   ground, ground_low, ground_high   the altitude grid at the dam, and its extremes within 9 miles
inventory:
  # What every row is given, unless it or --set says otherwise. Write `unknown` to assume nothing.
  assume:
    access: {value: road, source: planning value, about: Inventories do not record access}
    power: {value: fuel, source: planning value, about: Inventories do not record power}

  # Checked in order. `say` goes into the `problems` column, and `discard` names a fact to ignore.
  doubts:
    source: planning value
    too_low: {when: height < 3 ft, say: height is under 3 ft, discard: height}
    too_tall: {when: height > 1100 ft, say: height is more than any dam's, discard: height}
    too_much: {when: storage > 200000000 acre-ft, say: storage is more than any reservoir's, discard: storage}
    too_little: {when: storage < 0.01 acre-ft, say: storage is under 0.01 acre-ft, discard: storage}
    normal_over_maximum:
      when: normal_storage > 1.001 * max_storage
      say: normal storage exceeds the maximum
      discard: normal_storage
    normal_too_much:
      when: normal_storage > 200000000 acre-ft
      say: normal storage is more than any reservoir's
      discard: normal_storage
    may_be_dry:
      when: dry or normal_storage < 0.01 acre-ft
      say: normal storage is zero, so the dam may be dry
      discard: normal_storage
    area_repeats_storage:
      when: abs(surface_area * 1 ft / storage - 1) < 0.0001 or abs(surface_area * 1 ft / normal_storage - 1) < 0.0001
      say: surface area repeats the storage
      discard: surface_area
    area_too_small:
      when: (normal_storage if known(normal_storage) else storage) > surface_area * main_height
      say: surface area is impossible, as mean depth would exceed the dam's height
      discard: surface_area
    area_too_large:
      when: storage < 0.02 * surface_area * height or surface_area > 20000000 acres
      say: surface area is implausibly large for the storage
      discard: surface_area

  # The next four tables may also use these facts.
  #   crest_length, spillway_width, max_discharge, drainage_area, locks, saddle
  #   is_earth, is_gravity, ...          the dam's types include this one
  #   for_navigation, for_tailings, ...  its purposes include this one
  #   purposes      how many it has, not counting "other"
  #   named         its name holds one of the rule's `names`, as whole words
  #   wall          its section is of concrete or masonry
  #   pool_given    the row gives a freeboard or a pool elevation
  #   zero_share    the share of the state's pool-holding dams whose normal storage is zero
  #   doubted_share the share of the state's drainage areas that earlier rules have doubted

  # A dam takes the first section that applies. What a section leaves out comes from `typical`.
  # Pipes can cross the embankment of a composite dam, so embankments come first.
  sections:
    source: planning value
    earth: {when: is_earth, type: earth}
    rockfill: {when: is_rockfill, type: rockfill}
    masonry:
      about: A masonry wall is nearly vertical upstream and slopes at 0.6:1 downstream, with a crest a seventh of its height, from 4 to 25 ft
      when: (is_masonry or is_stone) and not (is_concrete or is_arch)
      type: masonry
      crest_width: min(max(height / 7, 4 ft), 25 ft)
      upstream_slope: 0.05
      downstream_slope: 0.6
    arch:
      about: An arch is vertical upstream and slopes at 0.2:1 downstream, with a crest a twentieth of its height, from 4 to 25 ft
      when: is_arch and not is_gravity
      type: concrete
      crest_width: min(max(height / 20, 4 ft), 25 ft)
      upstream_slope: 0
      downstream_slope: 0.2
    buttress:
      about: A buttress dam slopes at 1:1 upstream and 0.3:1 downstream, with a crest a tenth of its height, from 4 to 25 ft
      when: is_buttress or is_multi_arch
      type: concrete
      crest_width: min(max(height / 10, 4 ft), 25 ft)
      upstream_slope: 1
      downstream_slope: 0.3
    gravity:
      about: A concrete gravity dam is vertical upstream and slopes at 0.75:1 downstream, with a crest a seventh of its height, from 4 to 25 ft
      when: is_gravity or is_concrete or is_roller_compacted_concrete
      type: concrete
      crest_width: min(max(height / 7, 4 ft), 25 ft)
      upstream_slope: 0
      downstream_slope: 0.75

  # Checked in order. A doubted drainage area is reported as recorded, but nothing rests on it.
  # In the 2013 NID, the median dam that drains 5 to 20 sq mi stores 119 acre-ft and spills 275 cfs
  # for each square mile. An area in acres makes both 640 times smaller.
  drainage_doubts:
    source: planning value
    too_large: {when: drainage_area > 1300000 mi2, say: drainage area is more than any US river's}
    named_off_stream:
      names: [off stream, offstream, off channel, offchannel, upground, forebay]
      when: >-
        named and not wall and drainage_area > 20 mi2 and storage < 30 acre-ft / 1 mi2 * drainage_area
        and (max_discharge < 2 cfs / 1 mi2 * drainage_area if known(max_discharge) else true)
      say: drainage area may be that of the river beside an off-stream reservoir
    in_acres:
      when: >-
        not (wall or for_hydroelectric or for_navigation) and drainage_area > 10 mi2
        and 0.01 acre-ft < storage / drainage_area * 1 mi2 < 5 acre-ft
        and (drainage_area / 640 > surface_area if known(surface_area) else true)
        and (spillway_width < 25 % * crest_length if known(spillway_width * crest_length) else true)
        and (max_discharge < 8 cfs / 1 mi2 * drainage_area or (is_earth and for_flood_control)
        if known(max_discharge)
        else (is_earth or for_recreation) and height >= 8 ft and storage < 3 acre-ft / 1 mi2 * drainage_area)
      say: drainage area seems to be in acres
    state_in_acres:
      when: >-
        doubted_share > 25 % and not (for_hydroelectric or for_navigation)
        and storage < 30 acre-ft / 1 mi2 * drainage_area
      say: drainage area seems to be in acres
    small_spillway:
      when: >-
        not wall and drainage_area > 50 mi2 and max_discharge < 0.5 cfs / 1 mi2 * drainage_area
        and max_discharge < 1000 cfs and storage < 30 acre-ft / 1 mi2 * drainage_area
      say: drainage area is far too large for the spillway, so the reservoir may be off-stream
    narrow_spillway:
      when: >-
        not for_hydroelectric and drainage_area > 200 mi2 and spillway_width < 30 ft
        and storage < 1 acre-ft / 1 mi2 * drainage_area and not known(max_discharge)
      say: drainage area is far too large for the spillway, so the reservoir may be off-stream
    ring_dike:
      when: >-
        not (wall or for_hydroelectric or for_navigation) and drainage_area > 20 mi2
        and crest_length * crest_length > 9 * surface_area and not known(max_discharge)
      say: drainage area may be that of the river beside an off-stream reservoir

  # A row is the first of these that applies, and is then not assessed, unless `assess` is yes.
  # `say` and `advice` go into the `problems` column; `group` and `next_step` into their own. Each
  # needs plain evidence, because to write off an ordinary dam is worse than to size a siphon for a lock.
  structures:
    source: planning value
    navigation:
      names: [lock and dam, locks and dam, lock dam, l and d, dam and lock, dam and locks]
      when: >-
        named or (locks >= 1 and (for_navigation or wall or for_hydroelectric or purposes > 1))
        or (for_navigation and drainage_area > 500 mi2 and storage < 100 acre-ft / 1 mi2 * drainage_area)
      say: navigation dam
      advice: it passes a river, which pumps and siphons cannot lower. Check its gates and lock valves
      group: permanent_outlet
      next_step: Confirm that the gates and lock valves work, since pumps and siphons cannot lower a navigable river.
      assess: no
    tailings:
      names: [tailings, tailing, tails, slurry, ash pond, ash basin, ash disposal, ash impoundment, fly ash, gypsum stack]
      when: not pool_given and ((for_tailings and purposes == 1) or (named and (for_tailings or purposes == 0)))
      say: tailings or waste impoundment
      advice: its storage is largely solids, and its water may not be fit to release. Ask the operator for the size of the pond and a place to send it
      group: other_structure
      next_step: Ask the operator how large the pond is and where its water could be sent, then screen it with its freeboard.
    levee:
      names: [levee, levees, floodwall, flood wall, hurricane barrier, hurricane protection]
      when: >-
        named and not pool_given and not known(normal_storage)
        and (not known(storage) or (for_flood_control and purposes == 1))
      say: levee or flood barrier
      advice: it holds back a river or the sea, and has no pool to lower
      group: other_structure
      next_step: Leave it out of drawdown planning, since a levee or flood barrier has no pool to lower.
    dry_flood_control:
      when: >-
        not pool_given and ((normal_storage < 0.2 % * storage and (for_flood_control or for_debris_control))
        or (dry and zero_share < 20 % and purposes > 0
        and purposes == (1 if for_flood_control else 0) + (1 if for_debris_control else 0)))
      say: dry flood-control dam
      advice: it normally holds no pool. Keep its outlet clear. If it holds water now, give its freeboard
      group: permanent_outlet
      next_step: Confirm that the outlet is clear, since this dam should hold no pool; if it holds one, tape its freeboard.
    run_of_river:
      when: >-
        drainage_area > 200 mi2 and storage < 10 acre-ft / 1 mi2 * drainage_area
        and (for_hydroelectric or (height <= 50 ft and wall)
        or (height <= 20 ft and (spillway_width > 40 % * crest_length or max_discharge > 10000 cfs)))
        and (max_discharge > 1 cfs / 1 mi2 * drainage_area if known(max_discharge) else true)
      say: run-of-river dam
      advice: the river refills its pool within days, so pumps and siphons are unlikely to lower it. Check its gates, or plan a cofferdam
      group: permanent_outlet
      next_step: Confirm that the gates work, or plan a cofferdam, since the river would outrun pumps and siphons.
    some_tailings:
      when: for_tailings
      say: tailings are among its purposes
      advice: find out whether its water may be released
      assess: yes

  great_dam:
    when: height >= 100 ft or storage >= 50000 acre-ft
    source: planning value
    about: Such a dam nearly always has outlet works, whatever its gate field says

  may_be_dry:
    when: >-
      purposes > 0 and purposes == (1 if for_flood_control else 0) + (1 if for_debris_control else 0)
      and not pool_given and (not known(normal_storage) or normal_storage > 50 % * storage)
    about: Nearly nine in ten flood-control dams record a smaller pool than this, and some states record the flood pool as normal
    say: flood-control dam with no small normal pool on record, so its pool may be low or dry
    source: planning value

  # Each estimate takes the last of its cases that applies: one whose `when` is true, if it has
  # one, and whose `typical` is known. Later estimates may use earlier ones: `altitude`,
  # `dam_height`, `freeboard` and `pool_storage` are then the typical values, or the given ones.
  estimates:
    altitude:
      off_the_grid:
        about: Without coordinates on the grid, any altitude at which the United States has dams
        source: planning value
        low: -200 ft
        typical: 1500 ft
        high: 13000 ft
      from_the_grid:
        about: With coordinates, the average ground within about 6 miles of the dam. The range takes in the ground around that, and goes lower still, because dams stand in valleys
        source: planning value
        low: max(ground_low - (ground_high - ground_low) - 100 ft, -300 ft)
        typical: ground
        high: ground_high + 100 ft
    dam_height:
      recorded:
        about: The recorded height. It may include foundation, so the height above the toe may be a quarter less
        source: planning value
        low: 75 % * height
        typical: height
        high: height
    freeboard:
      by_height:
        about: A full pool is taken to lie 2 ft plus a tenth of the height below the crest, and less in proportion at tall dams. The range is from about a third of that to twice it
        source: planning value
        low: min(1 ft + 2 % * dam_height, 5 ft)
        typical: min(2 ft + 10 % * dam_height, 5 ft + 3 % * dam_height)
        high: min(4 ft + 20 % * dam_height, 80 % * dam_height)
      by_storage:
        about: Where normal storage is well under the maximum, the pool is taken to lie lower, by the depth that the difference would fill. The range is from half of that to about one and a half times it
        source: planning value
        when: dam_height * (1 - (normal_storage / storage) ** 0.4) > min(2 ft + 10 % * dam_height, 5 ft + 3 % * dam_height)
        low: 50 % * dam_height * (1 - (normal_storage / storage) ** 0.4)
        typical: dam_height * min(1 - (normal_storage / storage) ** 0.4, 85 %)
        high: min(2 ft + 1.4 * dam_height * (1 - (normal_storage / storage) ** 0.4), 90 % * dam_height)
      dry:
        about: A dam that may be dry is taken as full, but its pool may be anywhere
        source: planning value
        when: dry or may_be_dry
        low: min(1 ft + 2 % * dam_height, 5 ft)
        typical: min(2 ft + 10 % * dam_height, 5 ft + 3 % * dam_height)
        high: 85 % * dam_height
      flood_control:
        about: A dam that is only for flood or debris control, with no normal storage, is taken to be half empty in depth, which is the median of those that record one. It may be full or nearly dry
        source: planning value
        when: may_be_dry and not known(normal_storage)
        low: min(1 ft + 2 % * dam_height, 5 ft)
        typical: 50 % * dam_height
        high: 85 % * dam_height
    pool_storage:
      from_area:
        about: With no storage recorded, two fifths of a box with the pool's area and depth, or from a fifth to seven tenths
        source: planning value
        low: 0.2 * surface_area * (dam_height - freeboard)
        typical: 0.4 * surface_area * (dam_height - freeboard)
        high: 0.7 * surface_area * (dam_height - freeboard)
      from_maximum:
        about: With no normal storage, the maximum less what the freeboard would hold. The range is from half of that up to the maximum
        source: planning value
        low: 50 % * storage * max(1 - freeboard / main_height, 15 %) ** 2.5
        typical: storage * max(1 - freeboard / main_height, 15 %) ** 2.5
        high: storage
      normal:
        about: Where a normal storage is recorded, that figure, give or take a fifth
        source: planning value
        low: 80 % * normal_storage
        typical: normal_storage
        high: 120 % * normal_storage
    pool_area:
      from_storage:
        about: With no usable area, that of a typical valley with this storage and depth, whose mean depth is two fifths of its greatest. The range is from a little over half of that area to twice it
        source: planning value
        low: pool_storage / (0.7 * min(main_height - freeboard, dam_height + 100 ft))
        typical: pool_storage / (0.4 * min(main_height - freeboard, dam_height + 100 ft))
        high: pool_storage / (0.2 * min(main_height - freeboard, dam_height + 100 ft))
      recorded:
        about: Where a usable area is recorded, that figure, give or take a fifth
        source: planning value
        when: 0.05 * (dam_height - freeboard) < pool_storage / surface_area < dam_height + 45 ft
        low: 80 % * surface_area
        typical: surface_area
        high: 120 % * surface_area

  # A dam's score is the sum of the points whose `when` is true, and rank 1 has the highest. Facts:
  # hazard, condition, outlet, method, likely, confidence, group, alert, eap, state_regulated,
  # saddle, great, may_be_dry, ordinary (none of the structures above), height, storage, days, and breach_flow
  # (the peak outflow of a breach, from height and storage, by FROEHLICH).
  priority:
    source: planning value
    emergency: {when: alert, points: 1000, say: emergency}
    high_hazard: {when: hazard == "high", points: 100, say: high hazard}
    significant_hazard: {when: hazard == "significant", points: 40, say: significant hazard}
    # People may live below a dam that nobody has classed, so it must not rank as if nobody did.
    unknown_hazard: {when: hazard == "unknown", points: 20, say: hazard not known}
    unsatisfactory: {when: condition == "unsatisfactory", points: 35, say: unsatisfactory condition}
    poor: {when: condition == "poor", points: 28, say: poor condition}
    fair: {when: condition == "fair", points: 10, say: fair condition}
    no_outlet: {when: outlet == "none" and ordinary and not (great or may_be_dry), points: 8, say: no gated outlet}
    no_plan: {when: 'eap == "no" and hazard in ["high", "significant"]', points: 4, say: no Emergency Action Plan}
    can_be_helped: {when: group == "temporary_works" and confidence >= 50 % and not may_be_dry, points: 12, say: temporary works can help}
    breach:
      when: breach_flow > 0 cfs
      points: 12 * min(breach_flow / 1000000 cfs, 1) ** 0.25
      say: size of a breach flood
      about: from about 2 for a farm pond to 12 for a great dam
    saddle: {when: saddle, points: -30, say: saddle dam}
    # What is merely unknown or difficult earns nothing, unless an overlay gives it points.
    unrated: {when: condition == "unknown", points: 0, say: condition not rated}
    unknown_outlet: {when: 'outlet in ["unknown", "spillway_gates"] and ordinary and not great', points: 0, say: no known outlet}
    beyond_reach: {when: likely == "none", points: 0, say: no temporary system meets the goal}
    pumps: {when: 'likely in ["pump", "siphon_then_pump"]', points: 0, say: needs pumps}
    unsettled: {when: method == "undetermined", points: 0, say: method not settled}
    no_data: {when: method == "not_assessed" and ordinary, points: 0, say: too little recorded to assess}

  # The summary tries every pairing of one size and length of pipe with some pumps of one class.
  kits:
    source: planning value
    pipe_material: hdpe
    pipe_wall: DR 11
    pipe_sizes: [6 in, 8 in, 12 in, 16 in]
    pipe_lengths: [400 ft, 800 ft, 1600 ft]
    pipe_per_line: 160 ft  # a kit has a set of fittings for each such length
    pump_classes: [trash_4, diesel_6, diesel_8, diesel_12]
    pump_counts: [1, 2, 4]
  stockpile:
    share: {value: 80 %, source: planning value, about: "Of the high-hazard dams that have a system, the share that the largest kit should serve, one dam at a time"}
