"""Mark plain values against a release. No student code runs here."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..answers import UnreadableAnswer, read_formula
from ..questions import Choice, Feedback, Formula, Number, Problem
from ..questions.kinds import same_numbers
from .release import Record

CARRIED = "This follows from your earlier answer, so that slip costs you only once."


@dataclass(frozen=True)
class Answer:
    """What a notebook gave for one part.

    `value` is a number or text; for a function it is a list with one result for each test input.
    `error` says why there is no value. `doubt` says why a wrong answer may not be the student's fault.
    `rivals` are other values that the notebook showed for this part. If one would earn more, a person decides.
    """

    value: Any = None
    error: str = ""
    doubt: str = ""
    rivals: Sequence[Any] = ()


@dataclass(frozen=True)
class Mark:
    """`score` is None when a person must decide."""

    score: float | None
    feedback: Feedback


def mark_question(question: Record, answers: Mapping[str, Answer]) -> list[Mark]:
    """One mark for each part."""
    marks: list[Mark] = []
    own: dict[str, float] = {}  # the student's earlier numbers
    for part in question["parts"]:
        answer = answers.get(part["id"], Answer())
        mark = _mark_part(part, answer, own)
        # If an earlier part is undecided, so is whether this one follows from it.
        undecided = part.get("carried") and mark.feedback.status == "wrong" and any(m.score is None for m in marks)
        doubt = answer.doubt or ("It may follow from an earlier part, which is not marked yet." if undecided else "")
        if any((_mark_part(part, Answer(rival), own).score or 0) > (mark.score or 0) for rival in answer.rivals):
            doubt = doubt or "The notebook's saved output shows another answer to this, which would earn more."
        if doubt and mark.score != part["points"]:
            mark = Mark(None, Feedback("malformed", remark=doubt))
        if part["kind"] == "number" and mark.feedback.status in ("right", "wrong"):
            own[part["letter"]] = _number(part).read(answer.value).value
        marks.append(mark)
    return marks


def _mark_part(part: Record, answer: Answer, own: Mapping[str, float]) -> Mark:
    if answer.value is None:
        return Mark(0, Feedback("malformed", remark=answer.error) if answer.error else Feedback("unanswered"))
    if part["kind"] == "function":
        return _mark_function(part, answer)
    feedback = problem_of(part).check(answer.value)
    if feedback.status == "wrong" and part.get("carried") and _follows(part, answer.value, own):
        feedback = Feedback("right", CARRIED, feedback.remark)
    return Mark(part["points"] if feedback else 0, feedback)


def _follows(part: Record, value: Any, own: Mapping[str, float]) -> bool:
    # Zeros, ones and infinities pass through many formulas unchanged, and show no working.
    usable = {letter: number for letter, number in own.items() if 0 < number < math.inf and number != 1}
    try:
        follows = read_formula(part["carried"], list(usable)).evaluate(usable)
    except UnreadableAnswer:
        return False
    return follows * part["answer"] > 0 and bool(replace(_number(part), answer=follows).check(value))


def _mark_function(part: Record, answer: Answer) -> Mark:
    """Points in proportion to the cases passed. The feedback never shows a case."""
    results = answer.value
    if not isinstance(results, list) or len(results) != len(part["cases"]):
        return Mark(0, Feedback("malformed", remark="Give the function itself: no quotes, and no brackets."))
    if all(result is None for result in results):
        if answer.error:
            return Mark(0, Feedback("malformed", remark=answer.error))
        return Mark(0, Feedback("unanswered", "Your function does not return anything."))

    def agreeing(targets: list[Any]) -> int:
        pairs = zip(results, targets, strict=True)
        return sum(same_numbers(result, target, part["tolerance"], part["negligible"]) for result, target in pairs)

    passed = agreeing(part["answer"])
    remark = f"{passed} of {len(results)} test inputs give the right result. {answer.error}".strip()
    if passed == len(results):
        return Mark(part["points"], Feedback("right", remark=remark))
    known = (advice for targets, advice in part["mistakes"] if agreeing(targets) == len(results))
    return Mark(round(part["points"] * passed / len(results), 2), Feedback("wrong", next(known, ""), remark))


_NO_TEXT: dict[str, Any] = {"statement": "", "hints": (), "solution": ""}


def _number(part: Record) -> Number:
    return Number(**_NO_TEXT, **{key: part[key] for key in ("answer", "mistakes", "unit", "tolerance")})


def problem_of(part: Record) -> Problem:
    """A recorded number, formula or choice as a `Problem`, so that it is marked as the book's questions are."""
    if part["kind"] == "number":
        return _number(part)
    key = {"answer": part["answer"], "mistakes": part["mistakes"]}
    if part["kind"] == "formula":
        points = iter(part["at"])
        formula = Formula(**_NO_TEXT, **key, point=lambda _: next(points))
        formula.time_unit = part.get("time_unit", "")
        return formula
    choice = Choice(**_NO_TEXT, **key)
    choice.options = part["options"]
    return choice


def model_answer(part: Record) -> Any:
    """What a perfect student types for a number, formula or choice."""
    problem = problem_of(part)
    if isinstance(problem, Number):
        return f"{problem.answer:.6g} {problem.unit}".strip()
    return problem.right_letter if isinstance(problem, Choice) else part["answer"]
