"""The quick ways of grouping and writing rows, against plain Python."""

import math

import numpy as np
import pytest

from decider.inventory import text_rows
from decider.inventory.cases import Words, by_case, distinct
from tests.inventory.test_batch import with_names


def lines(parts, rows):
    return text_rows.joined(parts + text_rows.constant("\n"), rows).decode().split("\n")[:-1]


@pytest.mark.parametrize("blank", ["", "null"])
@pytest.mark.parametrize("decimals", range(7))
def test_numbers_are_written_as_python_writes_them(decimals, blank):
    draw = np.random.default_rng(decimals)
    values = draw.choice([-1, 1], 3000) * 10 ** draw.uniform(-7, 8, 3000)
    edges = [0, 1, 999, 1000, 1001, 1e6, 1_000_001.001, 0.1, 0.001, 0.0001, 999.9999999, np.nan]
    values = np.round(np.append(values, edges), decimals) + 0.0

    def plainly(value):
        whole, _, part = f"{value:.{decimals}f}".partition(".")
        return blank if math.isnan(value) else f"{whole}.{part.rstrip('0')}".rstrip(".")

    written = lines(text_rows.numbers(values, decimals, blank), len(values))
    assert written == list(map(plainly, values))


@pytest.mark.parametrize(
    ("values", "written"),
    [([1e300, 2.5, np.nan], ["1e+300", "2.5", ""]), ([np.nan] * 2, ["", ""]), ([0.0], ["0"])],
)
def test_enormous_numbers_and_empty_columns(values, written):
    assert lines(text_rows.numbers(np.array(values), 2, ""), len(values)) == written


def test_text_of_any_width_keeps_its_row():
    cells = np.array(["", "Peña", "水" * 70, "a", " b "] * 500, object)
    parts = text_rows.texts(cells, list) + text_rows.constant("|") + text_rows.texts(cells, list)
    assert lines(parts, len(cells)) == [f"{cell}|{cell}" for cell in cells]


def test_rows_of_one_case_never_differ():
    draw = np.random.default_rng(1)
    # Enough columns of enough values that their product would overflow.
    columns = [draw.integers(0, 300, 400).astype(float).repeat(3) for _ in range(12)]
    columns += [np.array(["a", "b", ("c",)], object)[draw.integers(0, 3, 1200)]]
    columns += [draw.random(1200) < 0.5, np.full(1200, np.nan), np.array(["x", "y"] * 600)]
    expected = [repr(row) for row in zip(*(column.tolist() for column in columns), strict=True)]
    assert by_case(lambda *row: repr(row), *columns).tolist() == expected
    assert len(distinct(*columns)[0]) == len(set(expected))
    assert by_case(str, np.array([], object)).tolist() == []


@pytest.mark.parametrize("kind", [str, object])
def test_words_come_back_whole(kind):
    words = ["pump", "", "siphon", "pump", "none", ""]
    assert Words.of(np.array(words, kind)).column().tolist() == words


@pytest.mark.parametrize("mark", ["\v", "\f", "\x1e", "\x85", "\u2028"])
def test_only_a_line_break_ends_a_row(batch, mark):
    text = with_names([f"Mill{mark}Pond", "Next"]).replace('"', "")
    assert [row["name"] for row in batch(text)] == ["Mill Pond", "Next"]
