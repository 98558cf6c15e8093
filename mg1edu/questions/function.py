"""A programming problem: the student's function is compared with the model answer on some test cases."""

import copy
import inspect
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from ..answers.plain_values import brief, plain
from ..prose import to_html, to_inline_html
from .feedback import Feedback
from .problem import Problem
from .trial import Trial, call_text, run_cases, same_numbers

_EDITOR_COLUMNS = 64


@dataclass(kw_only=True)
class Function(Problem):
    """The student's function must return what `answer` does for each tuple of arguments in `cases`."""

    answer: Callable[..., Any]
    cases: Sequence[tuple[Any, ...]]
    mistakes: Sequence[tuple[Callable[..., Any], str]] = ()
    tolerance: float = 1e-3
    negligible: float = 1e-6
    otherwise: str = "Work this case by hand, and compare."

    def _same(self, result: Any, expected: Any) -> bool:
        return same_numbers(result, expected, self.tolerance, self.negligible)

    def results(self, function: Callable[..., Any]) -> list[Any]:
        return [function(*copy.deepcopy(case)) for case in self.cases]

    def call_text(self, case: tuple[Any, ...]) -> str:
        return call_text(self.answer.__name__, case)

    def trial(self) -> Trial:
        """What it takes to mark an answer, without the model answer's code."""
        expected = self.results(self.answer)
        return Trial(
            name=self.answer.__name__,
            cases=list(self.cases),
            expected=list(map(plain, expected)),
            expected_texts=list(map(brief, expected)),
            mistakes=[(list(map(plain, self.results(function))), advice) for function, advice in self.mistakes],
            tolerance=self.tolerance,
            negligible=self.negligible,
            otherwise=self.otherwise,
        )

    def _mark(self, answer: Any) -> Feedback:
        if not callable(answer):
            return Feedback("malformed", remark="Pass the function itself, without calling it.")
        return Feedback(*self.trial().judge(*run_cases(answer, self.cases)))

    def flaw(self) -> str | None:
        if not self.mistakes:
            return None
        tried = [(function, self.results(function)) for function in (self.answer, *(f for f, _ in self.mistakes))]
        for (first, results), (second, others) in combinations(tried, 2):
            if all(map(self._same, results, others)):
                return f"no case tells {first.__name__} from {second.__name__}"
        return None

    def _signature(self) -> str:
        return f"def {self.answer.__name__}({', '.join(inspect.signature(self.answer).parameters)}):"

    def starter(self) -> str:
        """The function's first line and docstring, for the student to complete."""
        return f'{self._signature()}\n    """{inspect.getdoc(self.answer)}"""\n    ...'

    def source(self) -> str:
        """The model answer, without type annotations."""
        body = textwrap.dedent(inspect.getsource(self.answer)).split('"""', 2)[2]
        return self.starter().removesuffix("\n    ...") + body.rstrip()

    def worked_solution(self) -> str:
        return f"{super().worked_solution()}\n\n```python\n{self.source()}\n```"

    def for_page(self) -> dict[str, Any]:
        trial = self.trial()
        code = f"{self.starter()}\n\n# {self.call_text(self.cases[0])} should give {trial.expected_texts[0]}"
        advice = [*(advice for _, advice in self.mistakes), self.otherwise]
        return super().for_page() | {
            "starter": to_html(f"```python\n{code}\n```"),
            "code": "\n".join(map(_fitted, code.split("\n"))),
            "trial": _as_text(trial),
            "advice": [(text, to_inline_html(text)) for text in advice],
        }


def _fitted(line: str) -> str:
    """A long line of a docstring or a comment, broken so that the editor shows all of it."""
    if line.startswith("def "):
        return line
    indent = "# " if line.startswith("#") else "    "
    return textwrap.fill(
        line, _EDITOR_COLUMNS, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def _as_text(trial: Trial) -> str | None:
    """The trial's `repr`, or None if the page's Python cannot rebuild a case, such as a NumPy array or a function."""
    with np.printoptions(legacy="1.25"):  # prints 1.5, not np.float64(1.5)
        text = repr(trial)
    try:
        Trial.read(text)
    except (NameError, SyntaxError):
        return None
    return text
