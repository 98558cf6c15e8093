"""A question in JupyterLab. It looks like the one on the page, and Python does the marking."""

import html
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from .._helpers.card_widget import CardWidget, readable
from .._helpers.screen_reader import Roles
from ..answers import UnreadableAnswer
from ..prose import notebook_style
from .feedback import STOCK_ADVICE, Feedback
from .kinds import Choice, Formula, Function, Number, Problem, Proof


class QuestionWidget(CardWidget):
    def __init__(self, heading: str, name: str, pool: list[Problem], on_change: Callable[[Problem], None]) -> None:
        self._pool, self._on_change, self._index = pool, on_change, 0
        self.statement, self.feedback, self.help = (widgets.HTMLMath() for _ in range(3))
        for region in (self.feedback, self.help):
            region.add_class("mg-announced")
        self.entry = self._make_entry(pool[0])
        self.unit = widgets.HTML()
        self.preview = widgets.HTMLMath(layout={"height": "4em", "overflow": "hidden"})
        is_formula = isinstance(pool[0], Formula)
        if is_formula:
            self.entry.observe(self._typeset_entry, "value")
        self.check_button = self._button("Check", self._check, button_style="primary")
        self.hint_button = self._button("Hint", self._next_hint)
        self.solution_button = self._button("Solution", self._toggle_solution)
        self.new_button = self._button("New numbers", self._next_variant)

        wrap = widgets.Layout(flex_flow="row wrap", align_items="center")
        answer_row = [self.entry, self.unit, self.check_button] if self.entry else []
        buttons = [self.hint_button, self.solution_button, *([self.new_button] if len(pool) > 1 else [])]
        super().__init__(
            [
                widgets.HTML(notebook_style() + heading),
                self.statement,
                widgets.HBox(answer_row, layout=wrap),
                *([self.preview] if is_formula else []),
                self.feedback,
                widgets.HBox(buttons, layout=wrap),
                self.help,
                Roles(
                    card={"role": "group", "aria-label": name},
                    parts={
                        ".mg-announced": [{"role": "status"}, {"aria-live": "polite"}],
                        "input": [{"aria-label": f"Your answer to {name}"}],
                    },
                ),
            ]
        )
        self.add_class("mg-card").add_class("mg-question").add_class("mg-live")
        self._show_variant()

    @staticmethod
    def _button(label: str, action: Callable[[], None], **style: Any) -> widgets.Button:
        button = widgets.Button(description=label, **style)
        button.on_click(lambda _: action())
        return button

    def _make_entry(self, problem: Problem) -> Any:
        if isinstance(problem, Choice):
            return widgets.ToggleButtons(options=problem.letters, value=None, style={"button_width": "3em"})
        has_steps = isinstance(problem, Proof) and problem.steps
        if not (has_steps or isinstance(problem, Number | Formula)):
            return None
        entry = widgets.Text(placeholder="The steps' letters, in order" if has_steps else "Your answer")
        entry.on_msg(self._check_on_enter)
        return entry

    def _check_on_enter(self, _entry: object, message: dict[str, Any], _buffers: object) -> None:
        if message.get("event") == "submit":
            self._check()

    def _typeset_entry(self, _change: object) -> None:
        """Preview the formula as it is parsed. While it is unfinished, the last preview stays, dimmed."""
        assert isinstance(self.problem, Formula)
        try:
            tex = html.escape(self.problem.read(self.entry.value).tex())
        except UnreadableAnswer as error:
            dimmed = self.preview.value.replace("opacity: 1", "opacity: 0.45")
            self.preview.value = "" if error.reason == "empty" else dimmed
        else:
            self.preview.value = readable(
                rf'<span aria-hidden="true" style="opacity: 1">\(\displaystyle {tex}\)</span>'
            )

    def _show_variant(self) -> None:
        self.problem = self._pool[self._index]
        self._page = page = self.problem.for_page()
        self._hints_shown, self._solution_shown = 0, False
        options = "".join(f"<p><strong>{letter}.</strong> {text}</p>" for letter, text, _ in page.get("options", []))
        instructions = page["instructions"]
        if isinstance(self.problem, Function):
            instructions = "Complete the function in the next cell, and run that cell to have it checked."
        self.statement.value = readable(f'{page["statement"]}{options}<p class="mg-note">{instructions}</p>')
        self.unit.value = html.escape(page.get("unit", ""))
        self.feedback.value = ""
        if self.entry:
            self.entry.value = None if isinstance(self.problem, Choice) else ""
        self._show_help()
        self._on_change(self.problem)

    def _show_help(self) -> None:
        hints = self._page["hints"]
        shown = [
            f'<p class="mg-hint"><strong>Hint {n}.</strong> {hint}</p>'
            for n, hint in enumerate(hints[: self._hints_shown], start=1)
        ]
        if self._solution_shown:
            shown.append(f'<div class="mg-solution">{self._page["solution"]}</div>')
        self.help.value = readable("".join(shown))
        left = len(hints) - self._hints_shown
        # The button is not disabled, since it would lose the keyboard focus.
        self.hint_button.description = f"Hint ({left} left)" if left else "No more hints"
        self.solution_button.description = "Hide solution" if self._solution_shown else "Solution"

    def _check(self) -> None:
        unchosen = self.entry.value is None
        result = Feedback("unanswered", STOCK_ADVICE["choose"]) if unchosen else self.problem.check(self.entry.value)
        self.feedback.value = readable(result.html())

    def _next_hint(self) -> None:
        self._hints_shown = min(self._hints_shown + 1, len(self.problem.hints))
        self._show_help()

    def _toggle_solution(self) -> None:
        self._solution_shown = not self._solution_shown
        self._show_help()

    def _next_variant(self) -> None:
        self._index = (self._index + 1) % len(self._pool)
        self._show_variant()
