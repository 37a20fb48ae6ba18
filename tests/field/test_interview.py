"""The interview, on a real pseudo-terminal."""

import os
import sys
from pathlib import Path

import pytest

import decider

pexpect = pytest.importorskip("pexpect")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")

FOOT = 0.3048
KNOWN = "--units us --lower-by 4 --height 25 --altitude 3050 --area 10 --inflow 1 --within 10"
KNOWN += " --access road --power fuel"
REPLIES = {
    "feet .us.": "",
    "below the top": "5 ft 6 in",
    "be lowered": "1.2 m",
    "above sea level": "about 3,000",
    "How high is the dam": "25",
    "area of the water": "10",
    "flowing in": "None",
    "How long": "2 weeks",
    "reach the dam": "1",
    "What power": "Diesel",
    "hold now": "",
}


@pytest.fixture
def start():
    children = []

    def start(flags="", **environment):
        child = pexpect.spawn(
            sys.executable,
            ["-m", "decider", "triage", *flags.split()],
            env={**os.environ, "TERM": "dumb", **environment},
            encoding="utf-8",
            dimensions=(24, 80),
            timeout=60,
        )
        child.delaybeforesend = None
        children.append(child)
        return child

    yield start
    for child in children:
        child.close(force=True)


def reply(child, question, text):
    child.expect(question)
    child.sendline(text)


def answer_all(child, replies):
    """The questions that were asked, in order."""
    asked, questions = [], list(replies)
    while (index := child.expect([*questions, "METHOD"])) < len(questions):
        assert questions[index] not in asked
        asked.append(questions[index])
        child.sendline(replies[questions[index]])
    return asked


def finish(child):
    child.expect(pexpect.EOF)
    child.close()
    return child.exitstatus


def test_from_nothing_to_a_system(start):
    child = start("--save dam.yaml")
    asked = answer_all(child, REPLIES)
    assert finish(child) == 0
    assert asked[:2] == ["feet .us.", "below the top"]
    assert "Siphons" in child.before
    site = decider.load_site("dam.yaml")
    assert site.dam.freeboard == pytest.approx(5.5 * FOOT)
    assert site.goal.lower_by == pytest.approx(1.2)
    assert site.dam.altitude == pytest.approx(3000 * FOOT)
    assert site.reservoir.inflow == 0
    assert site.goal.within == 14 * 86400
    assert decider.assess(site).decision.method == "siphon"


def test_knowing_nothing_still_ends_in_an_answer(start):
    child = start()
    asked = answer_all(child, dict.fromkeys(REPLIES, "I don’t know"))
    assert finish(child) == 0
    assert "MEASURE" in child.before
    assert asked.index("hold now") > asked.index("area of the water")


def test_nothing_is_asked_when_enough_is_known(start):
    assert answer_all(start(f"{KNOWN} --freeboard 5"), REPLIES) == []


def test_the_height_is_not_asked_when_the_lift_rules_out_siphons(start):
    child = start(KNOWN.replace("--height 25", ""))
    assert answer_all(child, REPLIES | {"below the top": "40"}) == ["below the top"]


def test_an_elevation_that_is_not_known_is_asked_for_by_tape(start):
    child = start("--units us --crest 3050")
    reply(child, "elevation of the water now", "?")
    child.expect("below the top")


def test_a_slip_is_asked_again_and_back_corrects_an_answer(start):
    child = start("--units si --save dam.yaml")
    reply(child, r"below the top.*\(m\)", "3 acres")
    child.expect("is an area")
    reply(child, "below the top", "25")
    reply(child, r"\? ", "back")
    reply(child, "below the top", "2,5")
    reply(child, r"\? ", "done")
    assert finish(child) == 0
    assert decider.load_site("dam.yaml").dam.freeboard == 2.5


@pytest.mark.parametrize("freeboard", ["6 in", "-1"])
def test_an_alert_comes_before_the_next_question(start, freeboard):
    child = start("--units us")
    reply(child, "below the top.*ft. ", freeboard)
    child.expect(r"\? ")
    assert "ALERT" in child.before
    assert "Emergency Action Plan" in " ".join(child.before.split())


@pytest.mark.parametrize(
    ("flags", "name"), [("--save dam.yaml", "dam.yaml"), ("", "triage-2.yaml")]
)
def test_ctrl_c_keeps_the_answers(start, flags, name):
    Path("triage-1.yaml").write_text("earlier")
    child = start(f"--units us {flags}")
    reply(child, "below the top.*ft. ", "7")
    child.expect(r"\? ")
    child.sendintr()
    assert finish(child) == 1
    assert "--freeboard 7" in child.before
    assert "Traceback" not in child.before
    assert decider.load_site(name).dam.freeboard == pytest.approx(7 * FOOT)
    assert Path("triage-1.yaml").read_text() == "earlier"


def test_ctrl_d_answers_from_what_is_known_even_in_ascii(start):
    child = start("--units si --lower-by 1 --area 4 --within 9", PYTHONIOENCODING="ascii")
    child.expect("below the top.*m. ")
    child.sendeof()
    assert finish(child) == 0
    assert "m3/s" in child.before
    assert "\\" not in child.before
