"""Expected values use the exact definitions: 1 ft = 0.3048 m and 1 US gallon = 3.785411784 L."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from decider.files.numbers import decimal_marks, parse_number
from decider.files.quantities import find_unit, parse_quantity
from decider.units import UNITS


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("4,212.5", 4212.5),
        ("4.212,5", 4212.5),
        ("4 212,5", 4212.5),
        ("4\u202f212.5", 4212.5),
        ("4'212.5", 4212.5),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("1,5", 1.5),
        ("0,500", 0.5),
        ("1283,975", 1283.975),
        ("1.500", 1.5),
        ("010", 10),
        ("1e3", 1000),
        ("1,2E+03", 1200),
        ("−2.5", -2.5),
        ("–2.5", -2.5),
        ("1 1/2", 1.5),
        ("1-1/2", 1.5),
        ("1½", 1.5),
        ("１２", 12),
    ],
)
def test_numbers(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        ".inf",
        "1e999",
        "0x10",
        "1:30",
        "1,23,456",
        "4.2.1",
        "10 20",
        "10-20",
        "10³",
        "11/2",
    ],
)
def test_not_numbers(text):
    with pytest.raises(ValueError, match=r"not a number|too large"):
        parse_number(text)


def test_one_comma_before_three_digits_needs_a_known_decimal_mark():
    assert parse_number("1,500", ".") == 1500
    assert parse_number("1,500", ",") == 1.5
    assert parse_number("1.500", ",") == 1500
    with pytest.raises(ValueError, match=r"two ways\. Write 1500 or 1\.5,"):
        parse_number("1,500")
    with pytest.raises(ValueError, match="two ways"):
        parse_number("4212,500", ".")


def test_a_tables_decimal_mark():
    assert decimal_marks(["1,500", "2,5"]) == {","}
    assert decimal_marks(["1,500", "2.5"]) == {"."}
    assert decimal_marks(["1,500", "7"]) == set()
    assert decimal_marks(["2,5", "2.5"]) == {",", "."}


@pytest.mark.parametrize(
    ("kind", "value", "spellings"),
    [
        (
            "length",
            1.6764,
            ["5' 6\"", "5'-6\"", "5’6”", "5′ 6″", "5 ft 6 in", "5 ft. 6", "5.5 FEET"],
        ),
        ("length", -0.1524, ["-0' 6\"", "-6 in", "-6''"]),
        ("length", 1.6891, ["5' 6 1/2\"", "5 feet, 6½ inches"]),
        ("length", 1.5, ["1,5 m", "1.5m", "150 cm", "1.5 Metres", "1.5\xa0m"]),
        ("length", 457.2, ["1,500 ft", "1,500'", "1 500 ft"]),
        ("area", 4046.8564224, ["1 ac", "1 Acre", "43,560 sq. ft.", "43560 ft²", "43560 SF"]),
        ("area", 1e6, ["1 km2", "100 hectares", "1 square kilometre", "1e6 m^2"]),
        ("volume", 1233.48183754752, ["1 AF", "1 ac-ft", "1 acre feet", "1 ac·ft", "43560 cu ft"]),
        ("volume", 1e6, ["1 Mm3", "1 hm³", "1000 ML", "1 MCM", "1 million m3"]),
        ("flow", 0.028316846592, ["1 CFS", "1 c.f.s.", "1 ft³/s", "1 cubic foot per second"]),
        ("flow", 0.003785411784, ["60 gpm", "60 gal/min", "60 gallons a minute", "0.0864 MGD"]),
        (
            "flow",
            0.5,
            ["500 l/s", "0,5 cumecs", "0.5 m³ s⁻¹", "1800 m3/h", "30000 L/min", "43.2 ML/d"],
        ),
        ("time", 129600, ["36 h", "36 hrs", "1.5 days", "1 day 12 hours", "1d12h"]),
        ("speed", 0.3048 / 86400, ["1 ft/d", "1 foot per day", "12 in/day", "0.5 in/hr"]),
        ("temperature", 20, ["68 F", "68°F", "68 deg F", "20 ºC", "20℃", "20 degrees C"]),
        ("money", 1200, ["$1,200", "1200 USD"]),
    ],
)
def test_trade_spellings(kind, value, spellings):
    for text in spellings:
        assert parse_quantity(text, None, kind) == pytest.approx(value, rel=1e-12), text


@pytest.mark.parametrize(
    ("text", "kind", "system", "words"),
    [
        ("12 cfs", "area", "us", "cfs is a flow and an area is needed. Units of area: acres"),
        ("12 furlongs", "length", "us", "not a known unit"),
        ("12", "length", None, "has no unit"),
        ("1,500 m", "length", "si", "two ways"),
        ("1,500 m", "length", None, "two ways"),
        ("5 ft 14 in", "length", "us", "too many"),
        ("5 m 20", "length", "si", "not a known unit"),
        ("10-14 days", "time", "us", "not a number"),
        ("about 5 ft", "length", "us", "a number is needed"),
        ("5 mm3", "volume", "si", "not a known unit"),
        ("60 degrees", "temperature", "us", "not a known unit"),
        ("9" * 200, "length", "us", "too long"),
        ("1e308 mi", "length", "us", "too large"),
    ],
)
def test_refusals_say_why(text, kind, system, words):
    with pytest.raises(ValueError, match=words):
        parse_quantity(text, None, kind, system)


def test_every_symbol_is_its_own_spelling():
    assert {symbol: find_unit(symbol) for symbol in UNITS} == UNITS


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.integers(-(10**11), 10**11))
def test_either_convention_reads_the_same(hundredths):
    english = f"{hundredths / 100:,.2f}"
    continental = english.translate(str.maketrans(",.", ".,"))
    assert parse_number(english) == parse_number(continental) == hundredths / 100
