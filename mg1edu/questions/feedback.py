"""What a student is told about an answer."""

import html
from dataclasses import dataclass
from typing import Literal

from ..prose import notebook_style, to_inline_html

Status = Literal["unanswered", "malformed", "wrong", "right"]

HEADINGS: dict[Status, str] = {
    "unanswered": "No answer yet.",
    "malformed": "Not marked.",
    "wrong": "✗ Not yet.",
    "right": "✓ Right.",
}

STOCK_ADVICE = {
    "wrong": "That is not a slip I recognize. Go over each step, or take a hint.",
    "whole": "The answer is a whole number. Think about which way to round.",
    "near": "You are within a few per cent. If you rounded along the way, keep more digits until the end.",
    "sixty": "You are out by a factor of 60. Put every rate and every time in the same unit.",
    "thousand": "You are out by a factor of 1000. Check seconds against milliseconds.",
    "percent": "That looks like a percentage. Add the % sign, or give a number between 0 and 1.",
    "choose": "Choose one of the options first.",
}

UNIT_SLIPS = {"sixty": 60, "thousand": 1000}


@dataclass(frozen=True)
class Feedback:
    """`advice` is the author's Markdown. `remark` may quote the student, so it is plain text."""

    status: Status
    advice: str = ""
    remark: str = ""

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return " ".join(f"{HEADINGS[self.status]} {self.advice} {self.remark}".split())

    def html(self) -> str:
        # MathJax skips <code>, so a dollar sign that the student typed stays a dollar sign.
        remark = f'<code class="mg-remark">{html.escape(self.remark)}</code>' if self.remark else ""
        return (
            f'<div class="mg-feedback" data-status="{self.status}"><strong>{HEADINGS[self.status]}</strong> '
            f"{to_inline_html(self.advice)} {remark}</div>"
        )

    def _repr_html_(self) -> str:
        # A cell's output is a new element each time, and screen readers announce a new element only if it is an alert.
        return f'{notebook_style()}<div role="alert">{self.html()}</div>'
