"""A proof, checked by putting its steps in order among wrong ones. `assets/proof.js` marks in the same way."""

import hashlib
import random
import re
import string
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..prose import to_inline_html
from .feedback import Feedback
from .problem import Problem

Steps = str | Sequence["Steps"]

ADVICE = {
    "wrong": "Step {letter} does not hold.",
    "early": "Your steps are all sound, but step {letter} comes too early. What does it take for granted, "
    "and where do you show that?",
    "gap": "Your steps are all sound, but step {letter} rests on something that you have not shown. "
    "Ask where each part of it comes from.",
    "short": "Your steps are sound and in a good order, but the proof is not finished. "
    "Compare what you have shown with all that was asked.",
}
_BETWEEN_LETTERS = re.compile(r"""[\s,;.>→()\[\]'"-]|\b(?:THEN|AND)\b""")


@dataclass(kw_only=True)
class Proof(Problem):
    """For practice only: the student picks the sound steps, and puts each after those that it uses.

    With no `steps` nothing is marked, and the student compares their own argument with the solution.

    >>> proof = Proof(
    ...     statement="Show that $E[S^2] \\\\ge E[S]^2$.",
    ...     steps=[("The difference is a variance.", "No variance is negative."), "Nor is the difference."],
    ...     mistakes=[("The two sides are equal.", "Only for a constant.")],
    ...     hints=[],
    ...     solution="Their difference is a variance.",
    ... )
    >>> proof.check(proof.answer).status
    'right'
    """

    steps: Sequence[Steps] = ()
    """The proof's steps, in order. Those in one tuple may come in any order among themselves.
    A list inside a tuple keeps its own order, and the tuple's other steps may come in between."""
    mistakes: Sequence[tuple[str, str]] = ()
    """Each wrong step, with what to say about it."""
    options: list[str] = field(init=False)
    """All the steps, sound and wrong, in the order of their letters."""

    def __post_init__(self) -> None:
        sound = list(_with_needs(list(self.steps), frozenset()))
        self._needs = dict(sound)
        self.options = [step for step, _ in [*sound, *self.mistakes]]

    def flaw(self) -> str | None:
        if isinstance(self.steps, str) or (self.mistakes and not self._needs):
            return "`steps` must be a list of the sound steps"
        if len(self.options) > len(string.ascii_uppercase):
            return "there are more steps than letters"
        return "two steps are the same" if len(set(map(_key, self.options))) < len(self.options) else None

    def shuffle(self, rng: random.Random) -> None:
        for _ in range(100):  # in a very short proof, every order may give something away
            self.options.sort(key=lambda _: rng.random())
            if not self._letters_give_it_away():
                return

    def _letters_give_it_away(self) -> bool:
        sound = [step for step in self.options if step in self._needs]
        in_order = not (self._fault(sound) and self._fault(sound[::-1]))
        wrong_at_one_end = sound in (self.options[: len(sound)], self.options[-len(sound) :])
        return in_order or (bool(self.mistakes) and wrong_at_one_end)

    @property
    def letters(self) -> list[str]:
        return list(string.ascii_uppercase[: len(self.options)])

    def letter(self, step: str) -> str:
        return self.letters[self.options.index(step)]

    @property
    def answer(self) -> str:
        """The letters of one right order, such as "C A F"."""
        return " ".join(map(self.letter, self._needs))

    def _mark(self, answer: Any) -> Feedback:
        if not self.steps:
            return Feedback("malformed", "A proof cannot be marked here. Compare yours with the solution.")
        letters = _read_letters(answer)
        if letters == []:
            return Feedback("unanswered")
        if letters is None or not set(letters) <= set(self.letters):
            return Feedback("malformed", remark=f"Give the steps' letters in order, each from A to {self.letters[-1]}.")
        if twice := [letter for letter in letters if letters.count(letter) > 1]:
            return Feedback("malformed", remark=f"Step {twice[0]} is there more than once.")
        fault = self._fault([self.options[self.letters.index(letter)] for letter in letters])
        return Feedback("wrong" if fault else "right", fault, f"Read as {', '.join(letters)}.")

    def _fault(self, chosen: list[str]) -> str:
        """Advice on the first thing that is amiss, if anything is. It never names the step that would mend it."""
        for step in chosen:
            if step not in self._needs:
                return f"{ADVICE['wrong'].format(letter=self.letter(step))} {dict(self.mistakes)[step]}"
        for place, step in enumerate(chosen):
            if unmet := self._needs[step].difference(chosen[:place]):
                return ADVICE["early" if unmet.issubset(chosen) else "gap"].format(letter=self.letter(step))
        return ADVICE["short"] if len(chosen) < len(self._needs) else ""

    def instructions(self) -> str:
        if not self.steps:
            return "Write your argument on paper, then compare it with the solution."
        which = "Leave out the wrong steps, and use all the others." if self.mistakes else "Use all the steps."
        return f"Try it on paper, then build the proof from the lettered steps. {which} Put each after those it uses."

    def worked_solution(self) -> str:
        if not self.steps:
            return super().worked_solution()
        one_order = all(len(needs) == place for place, needs in enumerate(self._needs.values()))
        order = f"**{'The order' if one_order else 'One right order'}: {self.answer.replace(' ', ', ')}.**"
        slips = sorted(
            f"- {ADVICE['wrong'].format(letter=self.letter(step))} {' '.join(advice.split())}"
            for step, advice in self.mistakes
        )
        return "\n\n".join([order, super().worked_solution(), "\n".join(slips)])

    def for_page(self) -> dict[str, Any]:
        page = super().for_page()
        if not self.steps:
            return page
        advice = dict(self.mistakes)
        return page | {
            # A printed page has no answer form, so the instructions must be in the statement.
            "statement": f'{page["statement"]}<p class="mg-on-paper">{page["instructions"]}</p>',
            "options": [
                [self.letter(step), to_inline_html(step), to_inline_html(advice.get(step, ""))] for step in self.options
            ],
            "keys": [_key(step) for step in self.options],
            "needs": {self.letter(step): sorted(map(self.letter, needs)) for step, needs in self._needs.items()},
            "advice": ADVICE,
        }


def _with_needs(steps: Steps, before: frozenset[str]) -> Iterator[tuple[str, frozenset[str]]]:
    """Each step, with all those that must come before it."""
    if isinstance(steps, str):
        yield steps, before
        return
    for part in steps:
        found = list(_with_needs(part, before))
        yield from found
        if not isinstance(steps, tuple):
            before = before.union(step for step, _ in found)


def _key(step: str) -> str:
    """What the page stores for a step. Unlike a letter, it cannot come to mean another step."""
    return hashlib.sha256(" ".join(step.split()).encode()).hexdigest()[:8]


def _read_letters(answer: Any) -> list[str] | None:
    if isinstance(answer, list | tuple) and all(isinstance(letter, str) for letter in answer):
        answer = " ".join(answer)
    if not isinstance(answer, str):
        return None
    return list(_BETWEEN_LETTERS.sub("", unicodedata.normalize("NFKC", answer).upper()))
