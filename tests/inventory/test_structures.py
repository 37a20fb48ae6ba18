"""What an inventory records of a dam's type, purpose and owner, and what the rules make of it."""

import pytest

from decider.inventory.codes import read_list
from decider.site import load_site

FOOT, SQUARE_MILE = 0.3048, 2_589_988.11
POND = {
    **{"NID ID": "X", "Dam Name": "Alder", "State": "OR", "Latitude": 44.6, "Longitude": -123.2},
    **{"Dam Type": "Earth", "Purposes": "Recreation", "NID Height": 28, "NID Storage": 200},
    **{"Normal Storage": 150, "Drainage Area": 1.5},
}


def table(*changes):
    rows = [POND | {"NID ID": f"X{n}"} | change for n, change in enumerate(changes)]
    header = list({key: None for row in rows for key in row})
    lines = [header, *([str(row.get(key, "")) for key in header] for row in rows)]
    return "\n".join(map(",".join, lines)) + "\n"


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("dam_type", "CNPGRE", "concrete; gravity; earth"),
        (
            "dam_type",
            "Roller-Compacted Concrete;Multi-Arch",
            "roller_compacted_concrete; multi_arch",
        ),
        ("dam_type", "Inflatable", "Inflatable"),
        ("purpose", "CHR", "flood_control; hydroelectric; recreation"),
        ("purpose", "Fire Protection, Stock, Or Small Fish Pond;Other", "fire_or_stock; other"),
        ("purpose", "Flood Risk Reduction", "flood_control"),
        ("purpose", "Crop", "Crop"),
        ("owner_type", "LP", "local_government; private"),
        ("owner_type", "4", None),
    ],
)
def test_codes_and_words_read_alike(name, text, words):
    assert read_list(name, text) == words


@pytest.mark.parametrize(
    "header",
    [
        "NID ID,NID Height (Ft),NID Storage (Acre-Ft),Dam Types,Purposes,Owner Types,"
        "State Regulated Dam,EAP Prepared,Number of Locks,Drainage Area (Sq Miles),Dam Length (Ft),"
        "Spillway Width (Ft),Max Discharge (Cubic Ft/Second)",
        "NIDID,NID_HEIGHT,NID_STORAGE,DAM_TYPE,PURPOSES,OWNER_TYPE,STATE_REG_DAM,EAP,"
        "NUMBER_OF_LOCKS,DRAINAGE_AREA,DAM_LENGTH,SPILLWAY_WIDTH,MAX_DISCHARGE",
        "nidId,nidHeight,nidStorage,primaryDamTypeId,primaryPurposeId,primaryOwnerTypeId,"
        "stateRegulatedId,eapId,numberOfLocks,drainageArea,damLength,spillwayWidth,maxDischarge",
        "NIDID,NID_HEIGHT,NID_STORAG,DAM_TYPE,PRIMARY_PU,OWNER_TYPE,STATE_REG_,EAP,"
        "NUMBER_OF_,DRAINAGE_A,DAM_LENGTH,SPILLWAY_W,MAX_DISCHA",
    ],
)
def test_the_recorded_facts_are_read_from_every_layout(read, header):
    dams = read(f"{header}\nX,28,200,RE,I,P,Y,NR,0,2,400,20,100\n")
    words = [dams[n][0] for n in ("dam_type", "purpose", "owner_type", "state_regulated", "eap")]
    assert words == ["earth", "irrigation", "private", "yes", "not_required"]
    numbers = [
        dams[n][0] for n in ("drainage_area", "crest_length", "spillway_width", "max_discharge")
    ]
    assert numbers == pytest.approx([2 * SQUARE_MILE, 121.92, 6.096, 2.8316847])


def test_the_new_columns_follow_the_released_ones_and_can_be_filtered(batch):
    owners = [
        ("P", "Y", "N"),
        ("LP", "N", "NR"),
        ("Federal", "N", "Y"),
        ("Local Government", "Y", "N"),
    ]
    names = ("Owner Type", "State Regulated Dam", "EAP")
    text = table(*(dict(zip(names, owner, strict=True)) for owner in owners))
    columns = list(first := batch(text)[0])
    new = ["dam_type", "purpose", "owner_type", "state_regulated", "eap", "drainage_area_sq_mi"]
    assert columns[columns.index("power") + 1 :][:6] == new
    assert [first[name] for name in new] == ["earth", "recreation", "private", "yes", "no", "1.5"]
    for options, rows in (
        (["--owner-type", "private"], "12"),
        (["--owner-type", "local,F"], "234"),
        (["--state-regulated"], "14"),
        (["--no-eap", "--owner-type", "Local Government"], "4"),
    ):
        assert "".join(row["row"] for row in batch(text, *options)) == rows


RIVER = {"Dam Type": "Buttress", "Drainage Area": 6000, "NID Storage": 1200, "Max Discharge": 70000}
DRY = {"Purposes": "C", "Normal Storage": 0}
STRUCTURES = [
    ({"Number of Locks": 1, "Purposes": "N"}, "navigation"),
    ({"Dam Name": "Alder Lock & Dam No. 5"}, "navigation"),
    ({"Purposes": "Navigation"}, "dam"),  # a canal's feeder
    ({"Dam Name": "Hemlock Dam"}, "dam"),
    (RIVER, "run_of_river"),
    (RIVER | {"NID Storage": 900_000}, "dam"),
    ({"Drainage Area": 4350}, "dam"),  # acres
    (DRY, "dry_flood_control"),
    (DRY | {"Purposes": "CR"}, "dam"),
    (DRY | {"Normal Storage": ""}, "dam"),
    (DRY | {"Purposes": ""}, "dam"),
    (DRY | {"dam.freeboard": 4}, "dam"),
    (DRY | {"Dam Name": "East Levee"}, "levee"),
    ({"Dam Name": "Alder Reservoir Levee"}, "dam"),
    ({"Purposes": "Tailings"}, "tailings"),
    ({"Dam Name": "Plant Ash Pond", "Purposes": "O"}, "tailings"),
    ({"Purposes": "Water Supply;Tailings"}, "dam"),
]


def test_structures_are_recognized_and_ordinary_dams_are_not_written_off(read, batch):
    text = table(*(change for change, _ in STRUCTURES))
    assert read(text)["structure"].tolist() == [kind for _, kind in STRUCTURES]
    for row, (_, kind) in zip(batch(text), STRUCTURES, strict=True):
        assert (row["method"] == "not_assessed") == (kind != "dam")
        if kind != "dam":
            assert kind.split("_")[0] in row["problems"] and not row["system"]
            assert "too little recorded" not in row["priority_reason"]


def test_zero_storage_is_no_sign_of_a_dry_dam_where_a_state_writes_it_for_unknown(read):
    assert read(table(DRY, *[{"Normal Storage": 0}] * 20))["structure"][0] == "dam"
    assert read(table(DRY, *[{}] * 20))["structure"][0] == "dry_flood_control"


@pytest.mark.parametrize(
    ("purposes", "may_be_dry"),
    [("Debris Control", True), ("Debris Control;Flood Risk Reduction", True), ("DR", False)],
)
def test_a_debris_basin_with_no_normal_pool_may_be_dry(batch, purposes, may_be_dry):
    (row,) = batch(table({"Purposes": purposes, "Normal Storage": ""}))
    assert ("whether this dam holds a pool" in row["next_step"]) == may_be_dry


def test_an_overlay_can_have_a_structure_assessed(batch, save):
    overlay = save("inventory: {structures: {dry_flood_control: {assess: yes}}}", "mine.yaml")
    (row,) = batch(table(DRY), "--rules", overlay)
    assert row["system"] and "dry flood-control dam" in row["problems"]


def test_a_doubtful_drainage_area_is_reported_but_not_believed(read, batch):
    text = table(
        {"Drainage Area": 4350},
        {"Drainage Area": 900, "NID Storage": 9000, "Max Discharge": 100},
        {"Drainage Area": 900, "NID Storage": 9000, "Dam Name": "Alder Off-Channel"},
        {"Drainage Area": 900, "NID Storage": 9000, "Max Discharge": 30000},
    )
    acres, spillway, named, believed = batch(text)
    assert ("in acres" in acres["problems"], acres["drainage_area_sq_mi"]) == (True, "4350")
    assert all("off-stream" in row["problems"] for row in (spillway, named))
    assert believed["problems"] == ""
    assert (read(text)["drainage_area"] > 0).tolist() == [False, False, False, True]


def test_an_area_greater_than_the_mississippis_is_doubted(batch):
    (row,) = batch(table({"Drainage Area": 8_300_000}))
    assert (row["problems"], row["inflow_cfs"]) == ("drainage area is more than any US river's", "")


def test_a_wall_is_not_written_off_where_its_state_gives_areas_in_acres(read):
    wall = {"Dam Type": "Concrete", "Drainage Area": 2000}
    assert read(table(wall, *[{}] * 20))["structure"][0] == "run_of_river"
    assert read(table(wall, *[{"Drainage Area": 400}] * 20))["structure"][0] == "dam"


def test_a_wall_gets_its_own_section_and_a_shorter_pipe(batch, tmp_path):
    types = ["RE", "CNPGRE", "CNPG", "MS"]
    rows = batch(table(*({"Dam Type": t} for t in types)), "--sites", tmp_path / "sites")
    sites = [load_site(path) for path in sorted((tmp_path / "sites").iterdir())]
    assert [site.dam.type for site in sites] == ["earth", "earth", "concrete", "masonry"]
    wall = sites[2].dam
    assert (wall.upstream_slope, wall.downstream_slope) == (0, 0.75)
    assert wall.crest_width == pytest.approx(4 * FOOT)  # a seventh of 28 ft
    assert "dam.downstream_slope" in sites[2].about.estimated
    assert float(rows[2]["siphon_length_ft"]) < float(rows[0]["siphon_length_ft"]) - 40


def test_a_great_dam_is_not_said_to_lack_an_outlet(batch):
    great = {"NID Height": 300, "NID Storage": 900_000, "Normal Storage": 800_000}
    rows = batch(
        table({"Outlet Gate Type": "None"}, great, great | {"Outlet Gate Type": "Uncontrolled"})
    )
    assert ["outlet" in row["priority_reason"] for row in rows] == [True, False, False]


def test_a_flood_control_dam_is_not_taken_to_be_full(batch):
    floods = {"Purposes": "Flood Risk Reduction", "NID Height": 40, "NID Storage": 2000}
    blank, puddle = batch(table(floods | {"Normal Storage": ""}, floods | {"Normal Storage": 1}))
    assert (blank["freeboard_ft"], "may be low or dry" in blank["problems"]) == ("20", True)
    assert blank["next_step"].startswith("Find out whether this dam holds a pool")
    assert (puddle["method"], puddle["group"]) == ("not_assessed", "permanent_outlet")
