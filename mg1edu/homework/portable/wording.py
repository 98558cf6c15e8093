"""A question as the student reads it."""

import string
from dataclasses import dataclass

from ...answers import VOCABULARY
from .paper import Record


@dataclass(frozen=True)
class Text:
    """Markdown for a notebook. `unseen` is saved with its plain form, which a notebook keeps but does not show."""

    markdown: str
    unseen: str = ""

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return f"{self.markdown}\n{self.unseen}" if self.unseen else self.markdown


def wording(question: Record) -> str:
    """A question as Markdown."""
    paragraphs = [question["introduction"]]
    for part in question["parts"]:
        label = f"**({part['letter']})** " if len(question["parts"]) > 1 else ""
        points = f"{part['points']:g} point{'s' * (part['points'] != 1)}"
        paragraphs.append(f"{label}{part['statement']} *({points}{_how_to_answer(part)})*")
        options = zip(string.ascii_uppercase, part.get("options", []), strict=False)
        paragraphs += [f"> **{letter}.** {option}" for letter, option in options]
        if "example" in part:
            paragraphs.append("For example, `{1}` gives `{2}`.".format(*part["example"]))
    return "\n\n".join(filter(None, paragraphs))


def _how_to_answer(part: Record) -> str:
    if part["kind"] == "formula":
        typed = (name if name.isascii() else VOCABULARY["spellings"].get(name, [name])[0] for name in part["symbols"])
        return f"; a formula in quotes, which may use {', '.join(f'`{name}`' for name in typed)}"
    if part["kind"] == "number":
        return f"; in {part['unit']}".replace("in per", "per") if part["unit"] else ""
    return "; a letter in quotes" if part["kind"] == "choice" else "; without using `mg1edu`"
