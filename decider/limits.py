"""The stated limits on input. Each is far above real use; docs/limits.md lists them."""

TEXT_FILE_BYTES = 2_000_000  # a site file, table, rule file or column map
LOGO_BYTES = 5_000_000
YAML_DEPTH = 40
YAML_VALUES = 100_000  # after aliases are expanded
YAML_ALIASES = 1_000
TABLE_ROWS = 10_000  # stage-storage
TABLE_COLUMNS = 100
PROFILE_POINTS = 1_000
CURVE_POINTS = 200
CONTACTS = 50
QUANTITY_CHARACTERS = 100
NAME_CHARACTERS = 200
NOTE_CHARACTERS = 10_000
LISTED_PROBLEMS = 100
INVENTORY_BYTES = 1_000_000_000  # after unpacking
INVENTORY_ROWS = 2_000_000  # empty lines count
INVENTORY_ROW_CHARACTERS = 1_000_000  # a line of text or a JSON record
INVENTORY_COLUMNS = 2_000
WORKBOOK_CELLS = 20_000_000  # a sheet's rows times its columns
EXPRESSION_CHARACTERS = 2_000
EXPRESSION_DEPTH = 50
RULE_FILES = 200
FLOW_CHART_STEPS = 1_000
CHART_CELLS = 1_000_000
