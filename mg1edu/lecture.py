"""What a lecture notebook shows besides figures and explorers: the book's equations, and polls from its questions."""

import re
import string
from dataclasses import dataclass

from IPython.display import Markdown

from .course import current_course
from .formulas import labelled_formulas, with_arrow_colours
from .prose import ASSETS, num, on_static_page, to_html, to_inline_html
from .questions import Choice, Number, Problem
from .questions.bank import find
from .text import did_you_mean

__all__ = ["formula", "poll", "result", "say"]
_MOST_OPTIONS = 4


def say(text: str) -> Markdown:
    """Markdown from a code cell, so that an f-string can put computed numbers into it."""
    return Markdown(text)


@dataclass(frozen=True)
class Equation:
    tex: str
    reason: str
    boxed: bool

    def unbroken_tex(self) -> str:
        """The TeX without the line breaks that fit a long sum to a phone: a slide is wide, but not tall."""
        tex = re.sub(r"\\\\\s*&\s*(?:\\qquad\s*)(?==)|\\\\\s*&\s*(?=[+-])", " ", self.tex).rstrip(".,")
        return re.sub(r"[.,](?=\s*\\end\{(aligned|cases)\})", "", tex)

    def _repr_html_(self) -> str:
        tex = self.unbroken_tex()
        if on_static_page():  # assets/deck.js reveals these lines one at a time
            tex = re.sub(r"(?<=\\\\)\s*&(=.*?)(?=\\\\|\\end\{aligned\})", r"&\\class{mg-line}{{}\1}", tex, flags=re.S)
        reason = f'<p class="mg-reason">{to_inline_html(self.reason)}</p>' if self.reason else ""
        shown = to_html(f"$$\n{' '.join(tex.split())}\n$$")
        return f'{_style()}<div class="mg-step{" mg-result" * self.boxed}">{reason}{shown}</div>'


def formula(label: str, reason: str = "") -> Equation:
    """The chapters' equation with this label, beside the reason for it."""
    return Equation(_tex(label), reason, boxed=False)


def result(label: str, name: str = "") -> Equation:
    """Like `formula`, in a box: the thing to remember."""
    return Equation(_tex(label), name, boxed=True)


def _tex(label: str) -> str:
    formulas = labelled_formulas(current_course() / "book", marked=True)
    if label not in formulas:
        raise ValueError(f"no chapter has an equation labelled {label!r}{did_you_mean(label, formulas)}")
    return with_arrow_colours(formulas[label], styled=on_static_page())


@dataclass(frozen=True)
class Option:
    text: str
    advice: str | None
    """What to say to those who chose it, or None if it is right."""


@dataclass(frozen=True)
class Poll:
    title: str
    problem: Problem
    options: list[Option]

    def _repr_html_(self) -> str:
        cards = []
        for letter, option in zip(string.ascii_uppercase, self.options, strict=False):
            is_right = option.advice is None
            cards.append(
                f"<li{' data-right' * is_right}><b>{letter}</b> <span>{to_inline_html(option.text)}</span>"
                f'<p class="mg-verdict">{to_inline_html(option.advice or "✓ Right")}</p></li>'
            )
        solution = to_html(self.problem.solution)
        answer = (
            f'<span class="fragment mg-answered"></span><aside class="notes"><p><b>Solution</b></p>{solution}</aside>'
            if on_static_page()
            else f'<details class="mg-answered"><summary>Show the answer</summary>{solution}</details>'
        )
        return (
            f'{_style()}<div class="mg-poll">{to_html(self.problem.statement)}<ol>{"".join(cards)}</ol>{answer}</div>'
        )

    def __repr__(self) -> str:
        return f"<Poll: {self.title}>"


def poll(question_id: str, seed: int = 0, *, statement: str | None = None) -> Poll:
    """A question for a show of hands. Its wrong options are the first few mistakes that the question lists.

    Seed 0 has the numbers that the book shows first; another seed draws others. A `Choice` that has only one
    variant can be reworded with `statement`, in Markdown. Its options do not change, so they must fit the new words.

    >>> [option.text for option in poll("overdue", seed=7).options if option.advice is None]
    ['6 min']
    """
    question = find(question_id)
    problem = question.variant(seed)
    if statement is not None:
        if not isinstance(problem, Choice) or len(question.pool()) > 1:
            raise ValueError(f"the answer to {question_id!r} would not follow a new statement; give it a seed instead")
        problem.statement = statement
    if isinstance(problem, Choice):
        options = [Option(text, dict(problem.mistakes).get(text)) for text in problem.options]
    elif isinstance(problem, Number) and problem.mistakes:
        values = [(problem.answer, None), *problem.mistakes][:_MOST_OPTIONS]
        values.sort(key=lambda pair: pair[0])
        options = [Option(f"{num(value, 3)} {problem.unit}".strip(), advice) for value, advice in values]
    else:
        raise ValueError(f"{question_id!r} cannot be a poll: that takes a Choice, or a Number with known mistakes")
    return Poll(question.title, problem, options)


def _style() -> str:
    """The lecture stylesheet, for a notebook. A slide deck loads it by itself."""
    if on_static_page():
        return ""
    return f"<style>{(ASSETS / 'lecture.css').read_text(encoding='utf-8')}</style>"
