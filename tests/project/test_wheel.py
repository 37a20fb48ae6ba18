"""The wheel carries everything that the main job needs."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pypdf
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]


def test_a_report_from_the_wheel_outside_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    installed = tmp_path / "installed"
    zipfile.ZipFile(wheel).extractall(installed)
    assert (installed / "decider" / "py.typed").exists()

    def python(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(installed)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    examples = python("-c", "from decider.resources import EXAMPLES; print(EXAMPLES)").strip()
    assert Path(examples).is_relative_to(installed)
    python(
        "-m", "decider", "report", f"{examples}/park-lake.yaml", "-o", "plan.pdf", "--pack", "uk"
    )
    assert "Park Lake Dam" in pypdf.PdfReader(tmp_path / "plan.pdf").pages[0].extract_text()
