"""The commands and examples in the manual run as shown.

A `yaml` block whose first line is `# NAME.yaml` is saved under that name. Lines of an `sh` block
that begin with `decider` are run, and so are `python` blocks.
"""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.engine.helpers import run

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", page.read_text("utf-8")):
        if language == "yaml" and (name := re.match(r"# ([\w-]+\.yaml)\n", block)):
            Path(name[1]).write_text(block, "utf-8")
        elif language == "python":
            exec(block, names)
        elif language == "sh":
            for line in re.findall(r"(?m)^decider .*", block.replace("\\\n", " ")):
                result = run(*shlex.split(line, comments=True)[1:])
                assert result.exit_code == 0, f"{line}\n{result.output}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
