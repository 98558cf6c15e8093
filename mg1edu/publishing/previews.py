"""The course's questions, explorers and the like in plain Markdown, for a notebook that has not been run."""

import html
import re
import string
import textwrap
from collections.abc import Iterable

from ..questions import Choice, Problem, Proof


def as_text(words: str) -> str:
    """Escape plain text, so that Markdown shows it unchanged."""
    escaped = re.sub(r"[\\`*_\[\]~]", r"\\\g<0>", html.escape(words, quote=False))
    return escaped.replace("$", "<span>$</span>")  # a backslash would not stop MathJax


def picture(kind: str, title: str, description: str) -> str:
    """What a figure, explorer or drawn queue will show. `title` and `description` are plain text."""
    heading = f"{kind}: {as_text(title)}" if title else kind
    return _quoted(f"**{heading}**", as_text(" ".join(description.split())), "*Run the notebook to see it.*")


def question(heading: str, statement: str, options: Iterable[str] = (), closing: str = "") -> str:
    """`heading` is plain text, and the rest is Markdown. The options get the letters that they have when run."""
    lettered = zip(string.ascii_uppercase, options, strict=False)
    listed = "\n".join(f"- **{letter}.** {' '.join(option.split())}" for letter, option in lettered)
    return _quoted(f"**{as_text(heading)}**", textwrap.dedent(statement).strip(), listed, closing)


def asked(heading: str, problem: Problem) -> str:
    """A question of the bank, without its answer, hints or solution."""
    how = f"{problem.instructions()} " if isinstance(problem, Proof) else ""
    options = problem.options if isinstance(problem, Choice | Proof) else []
    return question(heading, problem.statement, options, f"*{how}Run the notebook to answer, or for a hint.*")


def prediction(statement: str, options: Iterable[str]) -> str:
    """`statement` is Markdown, and the options are plain text."""
    return question("Predict, then try", statement, map(as_text, options))


def covered(shown: str) -> str:
    """Folded away, since a picture or its description may give a prediction away."""
    return f"<details><summary>Open this when you have predicted</summary>\n\n{shown}\n\n</details>"


def _quoted(*paragraphs: str) -> str:
    text = "\n\n".join(filter(None, paragraphs))
    # On one line, so that no ">" lands inside an equation.
    text = re.sub(r"\$\$.+?\$\$", lambda found: " ".join(found[0].split()), text, flags=re.S)
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())
