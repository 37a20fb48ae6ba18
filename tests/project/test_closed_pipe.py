"""A reader that stops reading does not cost the user a file."""

import os
import subprocess
import sys

import pytest

from decider import resources


@pytest.mark.parametrize(
    ("command", "source", "flag", "name"),
    [
        ("report", "jackson-lake.yaml", "-o", "plan.html"),
        ("export", "crow.yaml", "-o", "plan.inp"),
        ("batch", "inventory.csv", "--summary", "summary.html"),
    ],
)
def test_the_file_is_written_quietly(command, source, flag, name, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [command, resources.EXAMPLES / source, flag, tmp_path / name]
    done = subprocess.run(
        [sys.executable, "-m", "decider", *arguments], stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert done.stderr == b"" and done.returncode in (0, 1)
    assert (tmp_path / name).stat().st_size > 1000
