import csv
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from decider import resources
from decider.cli import program
from decider.inventory.cleaning import clean
from decider.inventory.reading import ReadOptions, read_inventory
from decider.rulebook import load_rules


@pytest.fixture
def example():
    return resources.EXAMPLES / "inventory.csv"


@pytest.fixture
def real():
    if not (folder := os.environ.get("DECIDER_INVENTORIES")):
        pytest.skip("DECIDER_INVENTORIES does not name a folder of real inventories")
    return Path(folder)


@pytest.fixture
def save(tmp_path):
    def save(content, name="dams.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def read(save):
    """The cleaned columns of an inventory, given as a path or as its content."""

    def read(source, **options):
        path = source if isinstance(source, Path) else save(source)
        dams = read_inventory(path, ReadOptions(**options)).dams
        clean(dams, load_rules())
        dams["problems"] = ["; ".join(map(str, flags)) for flags in dams["flags"]]
        return dams

    return read


@pytest.fixture
def run():
    return lambda *arguments: CliRunner().invoke(program, list(map(str, arguments)))


@pytest.fixture
def batch(run, save, tmp_path):
    """The rows that `decider batch` writes for an inventory."""

    def batch(source, *options):
        path = source if isinstance(source, Path) else save(source)
        result = run("batch", path, "-o", tmp_path / "out.csv", *options)
        assert result.exit_code == 0, (result.output, result.exception)
        with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return batch
