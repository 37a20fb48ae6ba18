"""The same two dams, saved in every way, read the same."""

import gzip
import io
import json
import sqlite3
import struct
import zipfile
from contextlib import closing

import pytest
import xlsxwriter
from pytest import approx

from decider import limits
from decider.errors import InputError
from decider.inventory.reading import ReadOptions, read_inventory

HEADER = ["NID ID", "Dam Name", "Latitude", "Longitude", "NID Height (Ft)", "NID Storage (Acre-Ft)"]
ROWS = [
    ["XX1", "Peña Creek", 46.45, -112.17, 22.5, 1200],
    ["XX2", "Mill Pond", 44.62, -123.21, 10, 62],
]
RECORDS = [
    {"nidId": i, "name": name, "latitude": y, "longitude": x, "nidHeight": h, "nidStorage": v}
    for i, name, y, x, h, v in ROWS
]


def text(separator=",", ending="\n"):
    return "".join(separator.join(map(str, row)) + ending for row in [HEADER, *ROWS])


def zipped(**members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return data.getvalue()


def workbook(first_row=0, cover=False, stray=None):
    data = io.BytesIO()
    with xlsxwriter.Workbook(data) as book:
        if cover:
            book.add_worksheet("About").write(0, 0, "Dams of the county")
        sheet = book.add_worksheet()
        for place, row in enumerate([HEADER, ROWS[0], [], ROWS[1]], first_row):
            sheet.write_row(place, first_row, row)
        if stray:
            sheet.write(*stray, "x")
    return data.getvalue()


def features(wrapper="properties", point=lambda x, y: {"type": "Point", "coordinates": [x, y]}):
    return [
        {
            "geometry": point(record["longitude"], record["latitude"]),
            wrapper: {key: value for key, value in record.items() if "itude" not in key},
        }
        for record in RECORDS
    ]


def assert_both_dams(dams):
    assert list(dams["id"]) == ["XX1", "XX2"]
    assert list(dams["name"]) == ["Peña Creek", "Mill Pond"]
    assert dams["height"] == approx([6.858, 3.048])
    assert dams["storage"] == approx([1_480_178, 76_476], rel=1e-5)
    assert dams["latitude"] == approx([46.45, 44.62])
    assert dams["longitude"] == approx([-112.17, -123.21])
    assert dams["problems"] == ["", ""]


FORMS = {
    "csv": text(),
    "crlf": text(ending="\r\n"),
    "old mac line ends": text(ending="\r"),
    "no last line end": text().rstrip(),
    "tabs": text("\t"),
    "bars": text("|"),
    "spaces after commas": text(", "),
    "a separator ends each row": text().replace("\n", ",\n").replace(",\n", "\n", 1),
    "decimal commas": text(";").replace(".", ","),
    "thousands dots": text(";").replace(".", ",").replace("1200", "1.200"),
    "thousands commas": text().replace("1200", '"1,200"'),
    "thousands spaces": text(";").replace("1200", "1\xa0200"),
    "units in cells": text().replace("22.5", "6.858 m"),
    "minutes of arc": text().replace("-112.17", "112°10'12 W"),
    "an accountant's minus": text().replace("-112.17", "(112.17)").replace("-123.21", "123.21-"),
    "dashes under the header": text().replace("\n", "\n,,-,-,-,-\n", 1),
    "a zero byte in a name": text().replace("Pond", "Pond\0") + "\n" * 300,
    "banner": "Data Last Updated:,2026-9-23\n" + text(),
    "title and empty rows": "sep=,\nDams, by name\n,,,\n\n" + text().replace("\n", "\n,,,,,\n"),
    "header with a line break": text().replace("NID Height (Ft)", '"NID Height\n(Ft)"'),
    "name with a line break": text().replace("Mill Pond", '"Mill\r\nPond"'),
    **{code: text().encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    "gzip": gzip.compress(text().encode()),
    "zip": zipped(readme_txt="words " * 500, dams_csv=text()),
    "xlsx": workbook(),
    "xlsx away from the corner, behind a cover": workbook(3, cover=True),
    "xlsx in a zip": zipped(dams_xlsx=workbook()),
    "json": json.dumps(RECORDS, indent=1),
    "json in utf-16": json.dumps(RECORDS, ensure_ascii=False).encode("utf-16"),
    "json with numbers as text": json.dumps([{k: str(v) for k, v in r.items()} for r in RECORDS]),
    "json under a key": json.dumps({"count": 2, "tags": ["a"], "inventory": RECORDS}),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "geojson": json.dumps({"type": "FeatureCollection", "features": features(), "bbox": [1, 2]}),
    "arcgis json": json.dumps({"features": features("attributes", lambda x, y: {"x": x, "y": y})}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_dams(read, form):
    assert_both_dams(read(FORMS[form]))


def test_geopackage_takes_coordinates_from_its_points(read, tmp_path):
    with closing(sqlite3.connect(tmp_path / "dams.gpkg")) as database, database:
        database.execute("CREATE TABLE roads (name TEXT)")
        database.execute('CREATE TABLE "a""b" (geom POINT, nidId, name, nidHeight, nidStorage)')
        for dam_id, name, y, x, height, storage in ROWS:
            point = (
                b"GP\0\3" + struct.pack("<i4d", 4326, x, x, y, y) + struct.pack("<BIdd", 1, 1, x, y)
            )
            database.execute(
                'INSERT INTO "a""b" VALUES (?, ?, ?, ?, ?)', (point, dam_id, name, height, storage)
            )
    assert_both_dams(read(tmp_path / "dams.gpkg"))


def test_json_longer_than_its_window_is_read_whole(read, monkeypatch):
    monkeypatch.setattr(limits, "INVENTORY_ROW_CHARACTERS", 250)
    assert list(read(json.dumps({"dams": RECORDS * 200}, indent=2))["id"]) == ["XX1", "XX2"] * 200


def test_a_field_that_only_a_later_record_has_is_read(read):
    dams = read(json.dumps([RECORDS[0], 7, RECORDS[1] | {"hazardId": "High"}]))
    assert list(dams["hazard"]) == ["unknown", "unknown", "high"]
    assert list(dams["usable"]) == [True, False, True]


def test_one_file_may_mix_utf8_and_windows_text(read):
    content = text().encode().replace(b"Mill", "Café".encode("cp1252"))
    assert list(read(content)["name"]) == ["Peña Creek", "Café Pond"]


def test_another_code_page_is_noted_and_can_be_named(read, save):
    path = save(text().replace("Peña", "Łódź").encode("cp1250"))
    assert "--encoding" in read_inventory(path, ReadOptions()).notes[0]
    assert read(path, encoding="cp1250")["name"][0] == "Łódź Creek"


def test_a_number_that_reads_two_ways_is_asked_about(read):
    content = "NID ID;NID Height;NID Storage\nXX1;20;1,200\n"
    with pytest.raises(InputError, match=r'"1,200" can be read two ways.*--decimal'):
        read(content)
    assert read(content, decimal=",")["storage"] == approx([1480.178])
    assert read(content, decimal=".")["storage"] == approx([1_480_178])


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ('XX9,"Never closed,45,-110,20,50\n', "quotation mark"),
        ("XX9,Smith, Jones,45,-110,20,50\n", "7 cells"),
        ("XX9,Smith, Jones,45,-110,20,\n", "7 cells"),
        ("XX9,45,-110,tall,50\n", "5 cells"),
    ],
)
def test_a_broken_row_spoils_only_itself(read, line, reason):
    first, second, third = text().splitlines(keepends=True)
    dams = read(first + second + line + third.replace("Mill Pond", '"Mill Pond"'))
    assert list(dams["id"]) == ["XX1", "XX9", "XX2"]
    assert list(dams["usable"]) == [True, False, True]
    assert reason in dams["problems"][1]


def test_the_last_row_of_a_cut_download_is_not_trusted(read):
    dams = read("NID ID,NID Height,NID Storage,State\nXX1,20,500,MT\nXX2,20,500,MT\nXX3,20,5")
    assert list(dams["usable"]) == [True, True, False]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (",".join(HEADER), "no dam below it"),
        ("No export is ready. Try again later.", "No export is ready.*download may have failed"),
        ("<!DOCTYPE html><title>503</title>", "web page"),
        ('{"error": "busy"}', "not an inventory"),
        ("[]", "not an inventory"),
        (json.dumps(RECORDS)[:-30], "cut short"),
        ('[{"a":' + "[" * 100_000, "nested too deeply"),
        (b"%PDF-1.7", "a PDF"),
        (bytes(range(256)), "not a text file"),
        (gzip.compress(text().encode())[:-12], "damaged or cut short"),
        (workbook()[:900], "damaged or cut short"),
        (b"SQLite format 3\0" + b"x" * 200, "GeoPackage cannot be read"),
        (zipped(dams_shp="x"), "shapefile"),
        (gzip.compress(gzip.compress(gzip.compress(b"x"))), "archive within archives"),
        ("Dam Name,State\nA,MT\n", "no column gives the height.*--columns"),
        (workbook(stray=(1_000_000, 16_000)), "limit of 20,000,000 cells"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_what_is_no_inventory_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"dams.csv: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("INVENTORY_BYTES", 5000, gzip.compress(text().encode() * 100)),
        ("INVENTORY_BYTES", 5000, zipped(dams_csv=text() * 100)),
        ("INVENTORY_BYTES", 5_000_000, gzip.compress(text().encode() * 10_000)),
        ("INVENTORY_BYTES", 8000, workbook()),
        ("INVENTORY_ROWS", 1, text()),
        ("INVENTORY_ROWS", 1, json.dumps(RECORDS)),
        ("INVENTORY_COLUMNS", 5, text()),
        ("INVENTORY_COLUMNS", 5, json.dumps(RECORDS)),
        ("INVENTORY_ROW_CHARACTERS", 60, text()),
        ("INVENTORY_ROW_CHARACTERS", 20, json.dumps(RECORDS)),
    ],
    ids=lambda value: str(value)[:24] if not isinstance(value, bytes) else "bytes",
)
def test_each_limit_is_named_when_it_is_passed(read, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="than the limit of"):
        read(content)
