"""A programming problem: the student's function is tried on some cases, beside the model answer."""

import copy
import inspect
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from ..answers.plain_values import brief, plain
from ..prose import to_html
from .feedback import Feedback
from .problem import Problem


def same_numbers(result: Any, expected: Any, tolerance: float, negligible: float) -> bool:
    """Whether `result` is real numbers, of the right shape and values. Its own `==` is never asked.

    A list of one counts as its item, and a column as a row.
    """
    try:
        got, wanted = np.squeeze(plain(result)), np.squeeze(np.asarray(expected, dtype=float))
    except ValueError:
        return False
    is_numeric = got.dtype.kind in "iuf" and got.shape == wanted.shape
    return is_numeric and np.allclose(got, wanted, rtol=tolerance, atol=negligible)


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

    def _matches(self, results: list[Any], function: Callable[..., Any]) -> bool:
        return all(map(self._same, results, self.results(function)))

    def call_text(self, case: tuple[Any, ...]) -> str:
        return f"{self.answer.__name__}({', '.join(map(brief, case))})"

    def _mark(self, answer: Any) -> Feedback:
        if not callable(answer):
            return Feedback("malformed", remark="Pass the function itself, without calling it.")
        results = []
        for case in self.cases:
            try:
                results.append(answer(*copy.deepcopy(case)))
            except (Exception, SystemExit) as error:
                remark = f"{self.call_text(case)} raised {type(error).__name__}: {error!s:.200}"
                return Feedback("malformed", "Your function stopped with an error.", remark)
        if all(result is None or result is ... for result in results):
            return Feedback("unanswered", "Your function does not return anything yet.")
        for case, result, expected in zip(self.cases, results, self.results(self.answer), strict=True):
            if not self._same(result, expected):
                known = (advice for function, advice in self.mistakes if self._matches(results, function))
                remark = f"{self.call_text(case)} gave {brief(result)}; it should give {brief(expected)}."
                return Feedback("wrong", next(known, self.otherwise), remark)
        return Feedback("right", f"All {len(self.cases)} test cases pass.")

    def flaw(self) -> str | None:
        for first, second in combinations([self.answer, *(function for function, _ in self.mistakes)], 2):
            if self._matches(self.results(first), second):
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
        case = self.cases[0]
        example = f"# {self.call_text(case)} should give {brief(self.results(self.answer)[0])}"
        return super().for_page() | {"starter": to_html(f"```python\n{self.starter()}\n\n{example}\n```")}
