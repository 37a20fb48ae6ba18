"""The command, from an inventory to its rows."""

import json
import re
import shutil
import zipfile
from pathlib import Path

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import decider
from decider.inventory import screening

NID = "NID ID,Dam Name,Latitude,Longitude,NID Height,NID Storage,Normal Storage,Hazard\n"
EASY = "XX1,Easy,38.5,-98.5,30,100,90,L\n"
SITE = {
    "units": "us",
    "dam": {"crest_elevation": 1200},
    "reservoir": {"pool_elevation": 1195, "surface_area": 6},
    "outlet": {"elevation": 1170},
    "goal": {"target_elevation": 1191, "within": 10},
    "logistics": {"access": "road", "power": "fuel"},
}
FORMULAS = ["=1+1", "+SUM(A1)", "-2", "@A1", "\t=1+1", "a;=1+1", "<r><t>x</t></r>", "{=1+1}"]


def test_the_example_runs_with_no_options(run, example):
    result = run("batch", example)
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.output.startswith("inventory.csv: 12 dams, in the NID's layout")
    assert re.search(r"Top priorities:\n +1  XX00005 Example Peña Creek", result.output)


def test_the_example_gives_one_row_for_each_dam(batch, example):
    rows = batch(example)
    assert [row["row"] for row in rows] == [str(n) for n in range(1, 13)]
    orchard, flood_control, big_river, tailings = (rows[n] for n in (1, 7, 9, 11))
    assert (orchard["height_ft"], orchard["storage_acre_ft"]) == ("26", "140")
    # 4.6 ft of freeboard and the top 5 ft; 20 ft less 1 ft for each 1,000 ft of altitude.
    assert float(orchard["lift_ft"]) == approx(9.6)
    assert float(orchard["allowed_lift_ft"]) == approx(
        20 - float(orchard["altitude_ft"]) / 1000, abs=0.02
    )
    assert [row["likely"] for row in (orchard, flood_control, big_river)] == [
        "siphon",
        "pump",
        "none",
    ]
    assert (orchard["access"], orchard["power"]) == ("road", "fuel")
    assert 0 < float(orchard["days"]) <= 5
    assert (
        float(orchard["cost_low_usd"])
        < float(orchard["cost_usd"])
        < float(orchard["cost_high_usd"])
    )
    assert tailings["method"] == "not_assessed"
    assert "no usable height" in tailings["problems"]
    for row in rows:
        assert row["method"] in (row["likely"], "undetermined", "not_assessed")
        assert bool(row["measure_next"]) == (row["method"] == "undetermined")
        assert not row["alert"]


def test_a_method_is_settled_only_if_it_holds_across_the_range(batch):
    easy, lost = batch(NID + EASY + EASY.replace("38.5,-98.5", ","))
    assert (easy["method"], easy["measure_next"]) == ("siphon", "")
    # At 13,000 ft a siphon may lift 7 ft, and this one must lift 10.
    assert (lost["method"], lost["likely"]) == ("undetermined", "siphon")
    assert lost["measure_next"] == "dam.altitude"
    (measured,) = batch(NID + EASY.replace("38.5,-98.5", ","), "--set", "dam.altitude=2000")
    assert measured["method"] == "siphon"


@pytest.mark.parametrize(
    "options",
    [
        (),
        ("--scenario", "half-storage", "--units", "si"),
        ("--pack", "oregon"),
        ("--set", "siphon.material=steel"),
    ],
)
def test_a_rows_likely_design_is_that_of_its_exported_site(batch, example, tmp_path, options):
    rows = [row for row in batch(example, "--sites", tmp_path / "sites", *options) if row["likely"]]
    assert len(rows) == len(list((tmp_path / "sites").iterdir())) == 11
    for row in rows:
        (path,) = (
            p
            for p in (tmp_path / "sites").iterdir()
            if f"row {row['row']} of" in p.read_text("utf-8")
        )
        answer = decider.assess(decider.load_site(path))
        assert answer.decision.method == row["likely"]
        days = 0
        if row["siphon_count"]:
            assert answer.siphon.count == int(row["siphon_count"])
            assert answer.siphon.material == row["siphon_material"]
            days += answer.siphon.drawdown_days
        if row["pump_count"]:
            assert answer.pump.count == int(row["pump_count"])
            assert answer.pump.standby == int(row["pump_standby"])
            days += answer.pump.drawdown_days
        assert days == approx(float(row["days"] or 0), abs=0.011)


def test_a_refined_site_file_is_not_overwritten(run, example, tmp_path):
    arguments = ("batch", example, "--id", "xx00002", "--sites", tmp_path / "sites")
    run(*arguments)
    (path,) = (tmp_path / "sites").iterdir()
    assert path.name == "XX00002-Example-Orchard.yaml"
    path.write_text("name: Surveyed")
    assert "Left alone 1 site file" in run(*arguments).output
    assert path.read_text() == "name: Surveyed"


def test_a_folder_of_site_files_gets_the_answers_of_assess(batch, tmp_path):
    table = [[1175, 0], [1185, 20], [1195, 70]]
    sites = {
        "a": SITE,
        "b": SITE | {"reservoir": {"pool_elevation": 1195, "stage_storage": table}},
        "c": SITE | {"logistics": {}, "goal": {"target_elevation": 1175, "within": 30}},
        "d": SITE | {"reservoir": {"pool_elevation": 1199.5, "surface_area": 6}},
    }
    (folder := tmp_path / "sites").mkdir()
    for name, site in sites.items():
        (folder / f"{name}.json").write_text(json.dumps(site))
    (folder / "e.yaml").write_text("dam: {crest_elevaton: 5 ft}")
    *rows, broken = batch(folder)
    for row, site in zip(rows, sites.values(), strict=True):
        answer = decider.assess(decider.load_site(site))
        assert (row["method"], row["likely"]) == (answer.decision.method, answer.decision.likely)
        assert row["scenario"] == "As given"
    assert (rows[0]["height_ft"], rows[0]["lift_ft"]) == ("30", "9")
    assert (rows[3]["alert"], rows[3]["priority"]) == ("emergency", "1")
    assert broken["method"] == "not_assessed"
    assert "Did you mean crest_elevation" in broken["problems"]


@pytest.mark.parametrize(
    ("options", "lower_by"),
    [
        ((), 5),
        (("--scenario", "foot-a-day"), 10),
        (("--scenario", "quarter-height"), 7.5),
        (("--scenario", "half-storage"), 25 * (1 - 0.5**0.4)),
        (("--pack", "pennsylvania"), 2),
        (("--scenario", "foot-a-day", "--pack", "oregon"), 5),
        (("--set", "goal.lower_by=1 m"), 3.3),
        (("--set", "reservoir.surface_area=4"), 5),
    ],
)
def test_scenarios_packs_and_settings_set_the_goal(batch, options, lower_by):
    (row,) = batch(NID + EASY, *options)
    assert float(row["lower_by_ft"]) == approx(lower_by, abs=0.05)


def test_a_users_scenario_sets_the_goal_and_the_assumptions(batch, save):
    scenario = save(
        "criterion: {name: Mine, source: ours, lower_by: 3 ft, within: 9 days}\n"
        "inventory: {assume: {access: helicopter}}\n",
        "mine.yaml",
    )
    (row,) = batch(NID + EASY, "--scenario", scenario)
    assert (row["scenario"], row["lower_by_ft"], row["access"]) == ("Mine", "3", "helicopter")


def test_si_results_are_the_same_designs(batch, example):
    us, si = batch(example), batch(example, "--units", "si")
    assert [(r["method"], r["cost_usd"]) for r in us] == [(r["method"], r["cost_usd"]) for r in si]
    assert (si[1]["height_m"], si[1]["storage_m3"]) == ("7.92", "172687")
    assert float(si[1]["flow_m3s"]) == approx(float(us[1]["flow_cfs"]) * 0.3048**3, rel=1e-3)


@pytest.mark.parametrize(("units", "line"), [("us", 0), ("si", 1)])
def test_released_columns_keep_their_names_and_places(batch, units, line):
    pinned = Path(__file__).parents[1] / "fixtures" / "format1" / "columns-of-results.txt"
    released = pinned.read_text().splitlines()[line].split(",")
    assert list(batch(NID + EASY, "--units", units)[0])[: len(released)] == released


def test_priority_follows_the_rules_and_says_why(batch, example, save):
    rows = batch(example)
    assert sorted(int(row["priority"]) for row in rows) == list(range(1, 13))
    first = min(rows, key=lambda row: int(row["priority"]))
    assert first["priority_reason"].startswith("high hazard; unsatisfactory condition; no gated")
    overlay = save(
        "inventory: {priority: {tall: {when: height > 100 ft, points: 500, say: tall}}}", "o.yaml"
    )
    tall = batch(example, "--rules", overlay)[9]
    assert (tall["priority"], tall["priority_reason"][-4:]) == ("1", "tall")


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        (("--state", "or"), "1 2 3 4 5"),
        (("--state", "MT", "--hazard", "H,significant"), "6 7 8 10 12"),
        (("--county", "plateau County", "--county", "SUMMIT"), "3 7"),
        (("--hazard", "undetermined"), "11"),
        (("--row", "2,9"), "2 9"),
    ],
)
def test_filters_keep_the_inventorys_row_numbers(batch, example, options, rows):
    assert [row["row"] for row in batch(example, *options)] == rows.split()


def test_blocks_and_worker_processes_change_nothing(batch, example, monkeypatch):
    whole = batch(example)
    for module in ("blocks", "dams"):
        monkeypatch.setattr(f"decider.inventory.{module}.BLOCK_ROWS", 5)
    monkeypatch.setattr(screening, "JOB_ROWS", 4)
    assert batch(example) == whole


def test_an_inventory_with_no_usable_row_still_has_its_rows(batch, tmp_path):
    (row,) = batch(NID + "XX1,Empty,,,,,,\n", "--sites", tmp_path / "sites")
    assert (row["method"], row["priority"]) == ("not_assessed", "1")


def with_names(names):
    return NID + "".join(EASY.replace("XX1,Easy", f'"{name}","{name}"') for name in names)


def test_csv_opens_in_excel_with_accents_and_no_formulas(batch, tmp_path):
    rows = batch(with_names(["Peña", *FORMULAS]))
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfrow,id,name,")
    assert [row["name"] for row in rows[:3]] == ["Peña", "'=1+1", "'+SUM(A1)"]
    for row in rows:
        assert not re.search(r"(^|;)[=+@\t-]", row["name"] + ";" + row["id"])


def test_the_workbook_has_filters_assumptions_and_no_formulas(run, save, tmp_path):
    run("batch", save(with_names(FORMULAS)), "-o", tmp_path / "out.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "out.xlsx")
    header, *rows = book.get_sheet_by_name("Dams").to_python()
    assert [row[2].strip() for row in rows] == [name.strip() for name in FORMULAS]
    assert rows[0][header.index("height_ft")] == 30
    assumptions = dict(book.get_sheet_by_name("Assumptions").to_python())
    assert assumptions["Access"].startswith("road")
    sheet = zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")
    assert b"<autoFilter" in sheet
    assert b"<f>" not in sheet and b"<f " not in sheet


def test_geojson_is_strict_json_with_points_and_nulls(run, example, tmp_path):
    run("batch", example, "-o", tmp_path / "out.geojson")
    text = (tmp_path / "out.geojson").read_text("utf-8")
    features = json.loads(text, parse_constant=pytest.fail)["features"]
    assert features[0]["geometry"] == {"type": "Point", "coordinates": [-123.21, 44.62]}
    assert features[5]["properties"]["name"] == "Example Peña Creek"
    assert features[10]["geometry"] is None
    assert features[11]["properties"]["height_ft"] is None


def test_names_cannot_steer_the_terminal(run, save):
    output = run("batch", save(with_names(["\x1b[2JGone\u202e"]))).output
    assert "Gone" in output
    assert "\x1b" not in output and "\u202e" not in output


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("-o", "dams.csv"), "this is an input"),
        (("-o", "out.txt"), ".csv, .xlsx, .geojson or .html"),
        (("-o", "nowhere/out.csv"), "does not exist"),
        (("--reports", "dams.csv/x"), "not a folder"),
        (("--summary", "out.docx"), ".pdf or .html"),
        (("--field-sheet", "out.pdf"), ".xlsx or .csv"),
        (("--field-sheet", "dams.csv"), "this is an input"),
        (("--field-sheet", "a.xlsx", "-o", "a.xlsx"), "two outputs"),
        (("--kit", "dams.csv"), "dams.csv"),
        (("--scenario", "top-5"), "Did you mean top-5ft"),
        (("--set", "logistics.acess=road"), "Did you mean"),
        (("--set", "dam.freeboard"), "KEY=VALUE"),
        (("--set", "dam.freeboard=3 cfs"), "cfs is a flow"),
        (("--state", "Montanna"), "Did you mean Montana"),
        (("--state", "OR", "--county", "Summit"), "passes the filters"),
        (("--scheduler", "unused"), "needs --reports"),
    ],
)
def test_a_bad_option_is_refused_and_nothing_is_written(
    run, example, tmp_path, monkeypatch, options, message
):
    monkeypatch.chdir(tmp_path)
    shutil.copy(example, "dams.csv")
    result = run("batch", "dams.csv", *options)
    assert (result.exit_code, message in result.stderr) == (2, True), result.output
    assert [path.name for path in tmp_path.iterdir()] == ["dams.csv"]
    assert (tmp_path / "dams.csv").read_bytes() == example.read_bytes()


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.geojson"])
@pytest.mark.parametrize("fault", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_a_failed_write_leaves_the_earlier_file(run, example, tmp_path, monkeypatch, name, fault):
    def fail(*arguments):
        raise fault

    (tmp_path / name).write_text("earlier")
    monkeypatch.setattr("decider.inventory.writers.cells_of", fail)
    assert run("batch", example, "-o", tmp_path / name).exit_code == 1
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "earlier")]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("nid-2024-california.csv", 1540),
        ("nid-2018-connecticut.xlsx", 845),
        ("nid-2019-national.csv.gz", 91_457),
        ("nid-2013-national.csv.gz", 74_096),
    ],
)
def test_real_downloads_are_read_whole(real, read, name, rows):
    dams = read(real / name)
    assert len(dams["row"]) == rows
    assert dams["usable"].mean() > 0.9


def test_the_real_failed_download_is_refused(real, run):
    result = run("batch", real / "nid-failed-download.csv")
    assert (result.exit_code, "No export currently available" in result.stderr) == (2, True)
