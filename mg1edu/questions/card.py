"""Show a question: as data for `assets/question.js` on a static page, and as widgets in a notebook."""

import html
from typing import Any

from ..answers import VOCABULARY
from ..course import current_course
from ..prose import embed_json, on_static_page
from .bank import find
from .feedback import HEADINGS, STOCK_ADVICE, UNIT_SLIPS, Feedback
from .kinds import NEAR, Problem
from .question import Question

PAGE_SETTINGS = {
    "vocabulary": VOCABULARY,
    "headings": HEADINGS,
    "stockAdvice": STOCK_ADVICE,
    "unitSlips": UNIT_SLIPS,
    "near": NEAR,
}
"""What the page's scripts take from Python, so that both say the same things."""

_on_show: dict[tuple[object, str], Problem] = {}


class Card:
    """A question, ready to be displayed."""

    def __init__(self, question: Question) -> None:
        self.question = question

    @property
    def name(self) -> str:
        return f"{self.question.label}: {self.question.title}"

    def heading(self) -> str:
        question = self.question
        level = "" if question.level == "quick" else f' <span class="mg-level">{question.level}</span>'
        return (
            f'<p class="mg-title"><span class="mg-label">{html.escape(question.label)}</span> '
            f"{html.escape(question.title)}{level}</p>"
        )

    def html(self) -> str:
        pool = self.question.pool()
        data = {"kind": type(pool[0]).__name__.lower(), "variants": [problem.for_page() for problem in pool]}
        name = html.escape(self.name)
        return (
            f'<div class="mg-card mg-question" role="group" aria-label="{name}" id="{self.question.id}">'
            f'{self.heading()}<div class="mg-body">{pool[0].for_page()["statement"]}</div>{embed_json(data)}</div>'
        )

    def widget(self) -> Any:
        from .widget import QuestionWidget

        def remember(problem: Problem) -> None:
            _on_show[current_course(), self.question.id] = problem

        return QuestionWidget(self.heading(), self.name, self.question.pool(), on_change=remember)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if on_static_page():
            return {"text/html": self.html()}
        return {**self.widget()._repr_mimebundle_(**kwargs), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<{self.name}>"


def ask(question_id: str) -> Card:
    """Show a question, with hints, a solution and somewhere to answer."""
    return Card(find(question_id))


def check(question_id: str, answer: Any) -> Feedback:
    """Mark a number, a letter, a formula in quotes or a function, against the numbers now on show."""
    problem = _on_show.get((current_course(), question_id)) or find(question_id).variant(0)
    return problem.check(answer)
