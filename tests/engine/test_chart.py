"""`decider chart`."""

import json

import pypdf
import pytest
from pytest import approx

from tests.engine.helpers import run

PIPE = ("--length", "100 m", "--diameter", "200 mm")


def flows(*arguments):
    return [
        row["flow_m3s"] for row in json.loads(run("chart", *arguments, "--json").stdout)["rows"]
    ]


@pytest.mark.parametrize(
    ("law", "coefficient", "k", "by_hand"),
    [
        ("fixed", 0.02, 2, 0.031416 * (2 * 9.80665 * 5 / 12) ** 0.5),
        ("hazen-williams", 137, 0, 0.031416 * 137 * (5 * 0.2**1.167 / 684) ** (1 / 1.85)),
        # Manning's own equation, V = R^(2/3) √S / n, which the guideline's constants round.
        ("manning", 0.01, 0, 0.031416 * 0.05 ** (2 / 3) * 0.05**0.5 / 0.01),
    ],
)
def test_each_law_by_hand(law, coefficient, k, by_hand):
    found = flows(*PIPE, "--head", "5 m", "--friction", law, "--coefficient", coefficient, "--k", k)
    assert found == [approx(by_hand, rel=0.005)]


def test_lists_ranges_and_bare_numbers_mean_the_same():
    spelt = flows(
        "--length", "50ft", "--diameter", "4in", "--diameter", "6in", "--head", "1ft:3ft:1ft"
    )
    assert len(spelt) == 6
    assert (
        flows("--length", "50", "ft", "--diameter", "4in", "6", "in", "--head", "1:3:1ft") == spelt
    )
    assert flows("--units", "US", "--length", 50, "--diameter", 4, 6, "--head", 1, 2, 3) == approx(
        spelt
    )


def test_no_head_gives_no_flow():
    for law in ("darcy", "manning", "hazen-williams", "bos", "fixed"):
        assert flows(*PIPE, "--head", "0 m", "--friction", law) == [0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--head", "5"), "has no unit"),
        (("--head", "-5 m"), "must be from 0"),
        (("--head", "5m:1m:1m"), "must rise"),
        (("--head", "0m:4000m:0.001mm"), "limit of"),
        (("--head", "5 m", "--coefficient", "0.0015"), "has no unit"),
        (("--head", "5 m", "--friction", "manning", "--coefficient", "137"), "must be from"),
    ],
)
def test_bad_values_are_refused(arguments, words):
    result = run("chart", *PIPE, *arguments)
    assert result.exit_code == 2 and words in result.stderr


def test_the_table_csv_and_page_hold_the_same_flow(tmp_path):
    arguments = (
        "chart",
        *PIPE,
        "--head",
        "5 m",
        "--friction",
        "fixed",
        "--coefficient",
        0.02,
        "--k",
        2,
    )
    assert "89.8" in run(*arguments).stdout
    assert run(*arguments, "--csv").stdout.splitlines()[1].startswith("100,0.2,5,0.0898")
    run(*arguments, "-o", tmp_path / "chart.pdf")
    assert "89.8" in pypdf.PdfReader(tmp_path / "chart.pdf").pages[0].extract_text()
