"""One student's outcome: the marks, the instructor's overrides, and whether anyone needs to look."""

from dataclasses import dataclass, field

from ..text import points
from .identity import Person
from .overrides import TOTAL, Decisions
from .script import Marker, Script


@dataclass
class Result:
    """Small enough to keep for a whole class. `mistakes` pairs a part with the advice that was given."""

    person: Person
    decisions: Decisions
    scores: dict[str, float | None] = field(default_factory=dict)
    undecided: list[str] = field(default_factory=list)
    mistakes: list[tuple[str, str]] = field(default_factory=list)
    is_blank: bool = False

    @property
    def score(self) -> float | None:
        """The marks so far. None, not 0, if nothing has been earned and some question is still unmarked."""
        if TOTAL in self.decisions.scores:
            return self.decisions.scores[TOTAL]
        known = [score for score in self.scores.values() if score is not None]
        return sum(known) if known and (any(known) or len(known) == len(self.scores)) else None

    @property
    def status(self) -> str:
        if TOTAL in self.decisions.scores:
            return "graded"
        if not self.person.files and not self.decisions.scores:
            return "missing"
        is_open = None in self.scores.values() or (self.person.flags and not self.decisions.accepted)
        return "needs_review" if is_open else "graded"

    @property
    def reasons(self) -> list[str]:
        return [*self.person.flags, *self.undecided]


def assess(person: Person, marker: Marker, decisions: Decisions) -> tuple[Result, Script | None]:
    """The latest notebook counts. If an earlier one would have scored otherwise, the instructor is asked."""
    result = Result(person, decisions, dict.fromkeys(marker.release.max_scores()))
    scripts = [marker.mark(glance.file, glance.typed_id or person.id) for glance in person.notebooks]
    script = scripts[-1] if scripts else None
    if len(scripts) > 1:
        totals = [points(sum(filter(None, each.scores().values()))) for each in scripts]
        listed = "; ".join(f"{g.file.name} scores {total}" for g, total in zip(person.notebooks, totals, strict=True))
        is_certain = len(set(totals)) == 1 and all(glance.file.sender for glance in person.notebooks)
        (person.notes if is_certain else person.flags).append(f"{len(scripts)} submissions: {listed}. The last counts.")
    if script:
        result.scores = script.scores()
        person.notes += script.notes
        result.is_blank = all(mark.feedback.status == "unanswered" for marks in script.marks for mark in marks)
        if TOTAL in decisions.scores:
            person.notes.append(
                f"Without your total, the notebook scores {points(sum(filter(None, result.scores.values())))}."
            )
        undecided: dict[str, list[str]] = {}
        for question, marks in zip(script.paper, script.marks, strict=True):
            for part, mark in zip(question["parts"], marks, strict=True):
                if mark.score is None and question["id"] not in decisions.scores:
                    undecided.setdefault(mark.feedback.remark, []).append(part["id"])
                elif mark.feedback.status == "malformed" and mark.score == 0:
                    person.notes.append(f"{part['id']} earned nothing, as it could not be read. {mark.feedback.remark}")
                elif mark.feedback.status == "wrong" and any(mark.feedback.advice == a for _, a in part["mistakes"]):
                    result.mistakes.append((part["id"], mark.feedback.advice))
        result.undecided = [f"{', '.join(ids)}: {reason}" for reason, ids in undecided.items()]
    result.scores |= {name: score for name, score in decisions.scores.items() if name != TOTAL}
    return result, script
