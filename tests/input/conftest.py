import pytest

from decider.errors import InputError
from decider.site import load_site

CLEAN = """\
format: 1
name: Alder Dam
units: us
dam:
  crest_elevation: 3050.5
  crest_width: 12
  upstream_slope: 3
reservoir:
  pool_elevation: 3045
  surface_area: 10
  storage: 100
  inflow: 1
outlet:
  elevation: 3020
goal:
  target_elevation: 3040
  within: 10
logistics:
  access: road
"""


@pytest.fixture
def clean():
    return CLEAN


@pytest.fixture
def load(tmp_path):
    """Save text or bytes as site.yaml and load it."""

    def load(content):
        path = tmp_path / "site.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_site(path)

    return load


@pytest.fixture
def refusal(load):
    """The problems for which a file is refused."""

    def refusal(content):
        with pytest.raises(InputError) as caught:
            load(content)
        return caught.value.problems

    return refusal
