# A row is printed only where the site's `about.state` is one of its `serves`. An overlay adds a row
# under a new name, or removes one with `name: null`. A listing is no endorsement.
suppliers:
  pump:
    source: "MT, appendix B"
    champion_billings: {company: "Champion Charter Sales & Service", town: "Billings, MT", phone: "406-655-7828", serves: [MT, Montana], note: "listed in 2012: confirm"}
    rain_for_rent_billings: {company: "Rain for Rent", town: "Billings, MT", phone: "406-259-7216", serves: [MT, Montana], note: "listed in 2012: confirm"}
    waterworks_billings: {company: "Waterworks Industries", town: "Billings, MT", serves: [MT, Montana], note: "listed in 2012: confirm"}
    rain_for_rent_dickinson: {company: "Rain for Rent", town: "Dickinson, ND", phone: "701-225-7117", serves: [MT, Montana, ND, North Dakota], note: "listed in 2012: confirm"}
    srs_crisafulli_glendive: {company: "SRS Crisafulli, Inc.", town: "Glendive, MT", phone: "406-365-3393", serves: [MT, Montana], note: "listed in 2012: confirm"}
    godwin_helena: {company: "Godwin Pumps", town: "Helena, MT", phone: "406-495-1335", serves: [MT, Montana], note: "listed in 2012: confirm"}
    rain_for_rent_idaho_falls: {company: "Rain for Rent", town: "Idaho Falls, ID", phone: "208-522-4500", serves: [MT, Montana, ID, Idaho], note: "listed in 2012: confirm"}
    waterworks_windsor: {company: "Waterworks Industries Inc.", town: "Windsor, CA", phone: "707-837-7900", serves: [MT, Montana, CA, California], note: "listed in 2012: confirm"}
  siphon:
    source: "MT, appendix D"
    northwest_pipe_belgrade: {company: "Northwest Pipe Fittings Inc.", town: "Belgrade, MT", phone: "406-388-2093", serves: [MT, Montana], note: "listed in 2012: confirm"}
    hd_supply_belgrade: {company: "HD Supply Waterworks Ltd", town: "Belgrade, MT", phone: "406-388-5980", serves: [MT, Montana], note: "listed in 2012: confirm"}
    hd_fowler_belgrade: {company: "HD Fowler Co.", town: "Belgrade, MT", phone: "406-388-1169", serves: [MT, Montana], note: "listed in 2012: confirm"}
    ferguson_billings: {company: "Ferguson", town: "Billings, MT", phone: "406-655-0010", serves: [MT, Montana], note: "listed in 2012: confirm"}
    utilities_billings: {company: "Utilities", town: "Billings, MT", phone: "406-252-0528", serves: [MT, Montana], note: "listed in 2012: confirm"}
    northwest_industrial_billings: {company: "Northwest Industrial Supply", town: "Billings, MT", phone: "406-248-1151", serves: [MT, Montana], note: "listed in 2012: confirm"}
    northwest_pipe_billings: {company: "Northwest Pipe Fittings Inc.", town: "Billings, MT", phone: "406-252-0142", serves: [MT, Montana], note: "listed in 2012: confirm"}
    ferguson_bozeman: {company: "Ferguson", town: "Bozeman, MT", phone: "406-587-8855", serves: [MT, Montana], note: "listed in 2012: confirm"}
    anderson_bozeman: {company: "Anderson Precast & Supply Inc.", town: "Bozeman, MT", phone: "406-586-5087", serves: [MT, Montana], note: "listed in 2012: confirm"}
    northwest_pipe_butte: {company: "Northwest Pipe Fittings Inc.", town: "Butte, MT", phone: "406-494-2120", serves: [MT, Montana], note: "listed in 2012: confirm"}
    utilities_gillette: {company: "Utilities", town: "Gillette, WY", phone: "307-682-0748", serves: [MT, Montana, WY, Wyoming], note: "listed in 2012: confirm"}
    ferguson_great_falls: {company: "Ferguson", town: "Great Falls, MT", phone: "406-761-8957", serves: [MT, Montana], note: "listed in 2012: confirm"}
    northwest_pipe_great_falls: {company: "Northwest Pipe Fittings Inc.", town: "Great Falls, MT", phone: "406-727-9843", serves: [MT, Montana], note: "listed in 2012: confirm"}
    contech_helena: {company: "Contech Construction Products", town: "Helena, MT", phone: "406-442-1012", serves: [MT, Montana], note: "listed in 2012: confirm"}
    godwin_helena: {company: "Godwin Pumps", town: "Helena, MT", phone: "406-495-1335", serves: [MT, Montana], note: "listed in 2012: confirm"}
    ferguson_kalispell: {company: "Ferguson", town: "Kalispell, MT", phone: "406-756-7630", serves: [MT, Montana], note: "listed in 2012: confirm"}
    waterworks_kalispell: {company: "Waterworks Water & Sewer (HD Supply)", town: "Kalispell, MT", phone: "406-755-9242", serves: [MT, Montana], note: "listed in 2012: confirm"}
    northwest_pipe_kalispell: {company: "Northwest Pipe Fittings Inc.", town: "Kalispell, MT", phone: "406-752-6562", serves: [MT, Montana], note: "listed in 2012: confirm"}
    ferguson_missoula: {company: "Ferguson", town: "Missoula, MT", phone: "406-251-4341", serves: [MT, Montana], note: "listed in 2012: confirm"}
    waterworks_missoula: {company: "Waterworks Water & Sewer (HD Supply)", town: "Missoula, MT", phone: "406-728-7336", serves: [MT, Montana], note: "listed in 2012: confirm"}
    northwest_industrial_missoula: {company: "Northwest Industrial Supply", town: "Missoula, MT", phone: "406-543-2982", serves: [MT, Montana], note: "listed in 2012: confirm"}
