"""A prediction on a page and in a notebook. `assets/prediction.js` runs the same form in both."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from html import escape
from typing import Any

from ..answers.vocabulary import VOCABULARY
from ..prose import ASSETS, embed_json, notebook_style, num, to_inline_html

_TITLE = "Predict, then try"


@dataclass(frozen=True)
class PredictionCard:
    """What the card shows. `guess`, `choose` and `Prediction.before` describe the fields."""

    question: str
    result: float | str
    unit: str
    then: str
    options: tuple[str, ...] = ()
    evidence: Mapping[str, float] = field(default_factory=dict)
    picture: Any = None
    paragraphs: int = 0


def page_html(prediction: PredictionCard) -> str:
    picture = "" if prediction.picture is None else f'<div class="mg-coverable">{_html_of(prediction.picture)}</div>'
    return (
        f'<div class="mg-predict"><div class="mg-card mg-prediction" role="group" aria-label="{_TITLE}">'
        f"{_question(prediction)}{_form(prediction)}</div>{picture}{_for_paper(prediction)}</div>"
    )


def widget(prediction: PredictionCard) -> Any:
    import ipywidgets as widgets

    from .._helpers.card_widget import CardWidget, readable
    from .._helpers.screen_reader import Roles

    form = _form_widget()(html=_form(prediction))
    roles = Roles(card={"role": "group", "aria-label": _TITLE})
    card = CardWidget([widgets.HTMLMath(notebook_style() + readable(_question(prediction))), form, roles])
    card.add_class("mg-card").add_class("mg-prediction").add_class("mg-live")
    if prediction.picture is None:
        return card
    cover = widgets.VBox([_widget_of(prediction.picture)]).add_class("mg-coverable").add_class("mg-covered")
    form.observe(lambda change: (cover.add_class if change.new else cover.remove_class)("mg-covered"), "covered")
    return CardWidget([card, cover])


def _question(prediction: PredictionCard) -> str:
    return f'<p class="mg-title"><span class="mg-label">{_TITLE}</span></p><p>{to_inline_html(prediction.question)}</p>'


def _form(prediction: PredictionCard) -> str:
    if prediction.options:
        labels = "".join(
            f'<label><input type="radio" name="guess" value="{escape(text)}"> <span>{escape(text)}</span></label>'
            for text in prediction.options
        )
        entry = f'<div class="mg-options" role="radiogroup" aria-label="Your prediction">{labels}</div>'
    else:
        entry = (
            '<label class="mg-entry">Your prediction <input name="guess" autocomplete="off" inputmode="decimal">'
            f" {escape(prediction.unit)}</label>"
        )
    data = {
        # The id is a hash of the wording, so that a stored guess is not shown for a rewritten question.
        "id": hashlib.sha256(repr((prediction.question, prediction.options)).encode()).hexdigest()[:12],
        "options": prediction.options,
        "unit": prediction.unit,
        "result": prediction.result,
        "shown": _shown(prediction.result, prediction.unit),
        "evidence": [[name, value, _shown(value, prediction.unit)] for name, value in prediction.evidence.items()],
        "then": prediction.then,
        "paragraphs": prediction.paragraphs,
    }
    return (
        f'<form>{entry}<span class="mg-buttons"><button class="mg-primary">Predict</button>'
        '<button type="button" name="skip">Skip</button></span></form>'
        '<div class="mg-outcome" role="status" tabindex="-1"></div>'
        f'<div class="mg-buttons mg-again" hidden><button>Predict again</button></div>{embed_json(data)}'
    )


def _for_paper(prediction: PredictionCard) -> str:
    """Paper cannot hide the result, so it comes last, where the reader can cover it."""
    values = "; ".join(f"{name}: {_shown(value, prediction.unit)}" for name, value in prediction.evidence.items())
    text = f"{_shown(prediction.result, prediction.unit)}.{f' ({values}.)' * bool(values)}"
    return f'<p class="mg-on-paper"><span class="mg-label">Beside your prediction</span> {escape(text)}</p>'


def _shown(value: float | str, unit: str) -> str:
    return value if isinstance(value, str) else f"{num(value, 3)}{' ' * (unit not in ('', '%'))}{unit}"


def _html_of(picture: Any) -> str:
    if hasattr(picture, "_repr_html_"):
        return str(picture._repr_html_())
    return str(picture._repr_mimebundle_()["text/html"])


def _widget_of(picture: Any) -> Any:
    import ipywidgets as widgets

    if isinstance(picture, widgets.Widget):
        return picture
    return picture.widget() if hasattr(picture, "widget") else widgets.HTMLMath(_html_of(picture))


@cache
def _form_widget() -> Any:
    import anywidget
    import traitlets

    scripts = [(ASSETS / name).read_text(encoding="utf-8") for name in ("reader.js", "prediction.js")]

    class Form(anywidget.AnyWidget):
        _esm = "\n".join(
            [
                f"(window.mg1edu ??= {{}}).vocabulary = {json.dumps(VOCABULARY)};",
                *scripts,
                "export default { render: window.mg1edu.predictInNotebook };",
            ]
        )
        html = traitlets.Unicode().tag(sync=True)
        stored = traitlets.Dict().tag(sync=True)
        covered = traitlets.Bool(True).tag(sync=True)

    return Form
