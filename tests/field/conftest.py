import re
import subprocess
import sys

import pytest
from click.testing import CliRunner

from decider.cli import program

SITE = """\
name: Alder Dam
units: us
dam: {crest_elevation: 3050}
reservoir: {pool_elevation: 3045, surface_area: 10, inflow: 1}
outlet: {elevation: 3025}
goal: {target_elevation: 3041, within: 10}
logistics: {access: road, power: fuel}
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def site_file(tmp_path):
    path = tmp_path / "alder.yaml"
    path.write_text(SITE)
    return path


@pytest.fixture
def run():
    """Run the command in this process, as if in a pipe."""

    def run(*args):
        return CliRunner().invoke(program, list(map(str, args)), catch_exceptions=False)

    return run


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of a real server on a free loopback port. It must leave its folder empty."""
    folder = tmp_path_factory.mktemp("server")
    command = [sys.executable, "-m", "decider", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.terminate()
    assert not list(folder.iterdir())
