"""Share out page one, which must stand alone. What does not fit follows on page two."""

from typing import NamedTuple

from decider.assessment.result import Assessment
from decider.report.plan import Plan

# In lines of text across the page, with room to spare for a wider font.
_PAGE = 47
_CHARACTERS = 108
_BOX, _FIGURES, _HEADING, _PICTURE_KEY = 3, 5, 2.5, 4
_PICTURE_LINES = (13, 8)  # tallest and shortest
_PIXELS_A_LINE = 16


class PageOne(NamedTuple):
    """How many of each list are printed there."""

    reasons: int
    remedies: int
    warnings: int
    picture_height: float


def share_page_one(assessment: Assessment, plan: Plan, to_measure: int) -> PageOne:
    decision = assessment.decision
    room = _PAGE - _PICTURE_KEY - 1.6 * _lines(assessment.name or "", 55)
    room -= 1.3 * _lines(decision.summary, 95)
    if assessment.alerts:
        room -= _BOX + sum(1.2 * _lines(alert.message, 90) for alert in assessment.alerts)
    for system in plan.rejected:
        remedies = getattr(system.design, "remedies", [])
        room -= _BOX + 2 + sum(_lines(f"{s.title} {s.result} {s.limit}") for s in system.failures)
        room -= sum(_lines(remedy.description + remedy.why) for remedy in remedies)
    room -= _FIGURES * bool(plan.stages) + bool(to_measure) * (_BOX + 1 + to_measure)

    lists = [
        decision.reasons,
        decision.remedies,
        [notice.message for notice in assessment.warnings],
    ]
    room -= _PICTURE_LINES[1] + _HEADING * sum(map(bool, lists))
    counts = [0, 0, 0]
    # The lists take turns, so that each has its most important items.
    for rank in range(max(map(len, lists))):
        for index, texts in enumerate(lists):
            if counts[index] == rank < len(texts):
                needed = _lines(texts[rank]) + 0.15
                if needed <= room or rank == 0:
                    room, counts[index] = room - needed, rank + 1
    picture = min(_PICTURE_LINES[1] + max(room, 0), _PICTURE_LINES[0])
    return PageOne(counts[0], counts[1], counts[2], round(picture * _PIXELS_A_LINE))


def _lines(text: str, characters: int = _CHARACTERS) -> int:
    return 1 + len(text) // characters
