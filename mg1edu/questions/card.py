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
    """Show a question, with hints, a solution and somewhere to answer. Make it the last line of a notebook's cell.

    `question_id` is the name that the chapter's own `ask` uses. This one is in Chapter 3, "What you wait for".

    >>> from mg1edu.questions import ask
    >>> ask("what-you-see").question.title
    'Adding up a wait'
    """
    return Card(find(question_id))


def check(question_id: str, answer: Any) -> Feedback:
    """Mark an `answer` to the question `question_id`, against the numbers that `ask` now shows.

    The answer is a number, a letter, a function, or text: a formula, or a number with its unit. A bare number is in
    the unit that the question asks for. The feedback shows itself with its advice, and counts as true if the answer
    is right. Its `status` is "right", "wrong", "malformed" or "unanswered". This question is in
    Chapter 3, "What you wait for".

    >>> from mg1edu.questions import check
    >>> check("what-you-see", "17 min").status, check("what-you-see", 22).status
    ('right', 'wrong')
    """
    problem = _on_show.get((current_course(), question_id)) or find(question_id).variant(0)
    return problem.check(answer)
