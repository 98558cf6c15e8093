"""A prediction: a question that the reader answers before the picture that settles it is uncovered."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..prose import on_static_page
from .card import PredictionCard, page_html, widget


@dataclass(frozen=True)
class Prediction(PredictionCard):
    """Made by `guess` or `choose`. Shown by itself, or with `before` in front of a picture."""

    def before(self, picture: Any, *, paragraphs: int = 0) -> "Prediction":
        """The same prediction, followed by `picture`, which is covered until the reader predicts or skips.

        `picture` is an explorer, a figure, or anything else that shows itself as HTML. On a page, so many
        `paragraphs` of the text after it are covered too, for where they state the result.

        >>> from mg1edu import explorers
        >>> guess("How long is the wait?", 6, "min").before(explorers.load_and_variability()).picture
        <Explorer: What load and variability cost>
        """
        if not (hasattr(picture, "_repr_mimebundle_") or hasattr(picture, "_repr_html_")):
            raise TypeError(f"a prediction stands before an explorer, a figure or some HTML, got {picture!r}")
        return replace(self, picture=picture, paragraphs=paragraphs)

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if on_static_page():
            return {"text/html": page_html(self)}
        return {**widget(self)._repr_mimebundle_(**kwargs), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<Prediction: {self.question}>"


def guess(
    question: str, result: float, unit: str = "", *, then: str = "", evidence: Mapping[str, float] | None = None
) -> Prediction:
    """Ask for a number, and then set it beside `result`, which is in `unit` and not negative.

    `question` is Markdown. `then` is plain text that says what to try next. `evidence` names other values in the
    same unit, to be drawn on the same scale.

    >>> import mg1edu as mg
    >>> queue = mg.MG1(0.5, mg.Deterministic(1))
    >>> guess("How long is the mean wait?", queue.wait.mean(), "min").result
    0.5
    """
    return Prediction(question, _drawable("the result", result), unit, then, evidence=_bars(evidence))


def choose(
    question: str,
    options: Mapping[str, Any],
    unit: str = "",
    *,
    then: str = "",
    evidence: Mapping[str, float] | None = None,
) -> Prediction:
    """Ask for a choice. `options` maps each one's text to whether it is true, as just one must be.

    `evidence` names the values, in `unit`, that decide it. `question` and `then` are as for `guess`.

    >>> import mg1edu as mg
    >>> steady, erratic = (mg.MG1(0.5, mg.Moments(mean=1, sd=sd)).wait.mean() for sd in (0, 2))
    >>> choose("Whose wait is longer?", {"Steady": steady > erratic, "Erratic": erratic > steady}).result
    'Erratic'
    """
    true = [text for text, holds in options.items() if holds]
    if len(options) < 2 or len(true) != 1:
        raise ValueError(
            f"a prediction needs two or more options with just one true, but of {list(options)} got {true}"
        )
    return Prediction(question, true[0], unit, then, tuple(options), _bars(evidence))


def _bars(evidence: Mapping[str, float] | None) -> dict[str, float]:
    return {name: _drawable(repr(name), value) for name, value in (evidence or {}).items()}


def _drawable(name: str, value: float) -> float:
    if not 0 <= value < math.inf:
        raise ValueError(f"{name} is drawn as a bar, so it must be finite and not negative, got {value}")
    return float(value)
