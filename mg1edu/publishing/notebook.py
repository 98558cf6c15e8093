"""A chapter as a notebook. JupyterLab does not know MyST, so its constructs become plain Markdown."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import nbformat
from myst_nb.core.read import read_myst_markdown_notebook
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..formulas import with_arrow_colours
from ..ipynb import assemble
from ..questions import Function, Question

_DIRECTIVE = re.compile(r"^(:{3,}|`{3,})\{([\w:-]+)\} *(.*)\n((?::[\w-]+:.*\n)*)((?:.*\n)*?)\1 *$", re.M)
_DISPLAY_MATH = re.compile(r"^( *)\$\$(.+?)\$\$(?: *\(([\w-]+)\))?", re.M | re.S)
_ROLE = re.compile(r"\{([\w:]+)\}`([^`]+)`")
_PAGE_LINK = re.compile(r"\[([^\[\]]+)\]\((?!https?:)[^()\s]*(?:\.md|#)[^()\s]*\)")
_ASK = re.compile(r"""^ask\(["']([\w-]+)["']\)$""", re.M)
_HOW_TO_USE = (
    "*Choose **Run ▸ Run All Cells** to bring up the figures, explorers and questions. This notebook needs "
    "the `mg1edu` package, which is there if you started JupyterLab with `python3 run.py lab` or `mg1edu lab`.*"
)


@dataclass
class Converter:
    """`values` are the results of the page's {eval} roles, in order. `numbers` maps a label to "3.2"."""

    values: Sequence[str]
    numbers: Mapping[str, str]
    bank: Mapping[str, Question]

    def convert(self, source: str, chapter_number: str = "") -> nbformat.NotebookNode:
        self._values = iter(self.values)
        cells = [made for cell in read_myst_markdown_notebook(source).cells for made in self._cells(cell)]
        title, _, rest = cells[0].source.partition("\n")
        if chapter_number:
            title = title.replace("# ", f"# {chapter_number}. ", 1)
        cells[0].source = f"{title}\n\n{_HOW_TO_USE}\n{rest}"
        return assemble(cells)

    def _cells(self, cell: nbformat.NotebookNode) -> Iterator[nbformat.NotebookNode]:
        if cell.cell_type != "code":
            yield new_markdown_cell(self._markdown(cell.source))
        elif "for-prose" not in cell.metadata.get("tags", ()):  # the prose has their numbers already
            yield new_code_cell(cell.source)
            for question_id in _ASK.findall(cell.source):
                problem = self.bank[question_id].variant(0)
                if isinstance(problem, Function):
                    call = f'check("{question_id}", {problem.answer.__name__})'
                    yield new_code_cell(f"{problem.starter()}\n\n\n{call}")

    def _markdown(self, text: str) -> str:
        text = re.sub(r"^\([\w-]+\)=\n", "", with_arrow_colours(text), flags=re.M)
        text = _PAGE_LINK.sub(r"\1", _ROLE.sub(self._role, text))
        return _DIRECTIVE.sub(self._directive, _DISPLAY_MATH.sub(self._equation, text)).strip()

    def _role(self, found: re.Match[str]) -> str:
        role, content = found.groups()
        if role == "eval":
            return next(self._values, "?")
        if role == "eq":
            return f"({self.numbers.get(content, '?')})"
        return content.partition(" <")[0]

    def _equation(self, found: re.Match[str]) -> str:
        # On one line, so that it can sit in a quotation without a ">" landing inside it.
        indent, tex, label = found.groups()
        tag = rf" \tag{{{self.numbers[label]}}}" if label in self.numbers else ""
        return f"{indent}$${' '.join(tex.split())}{tag}$$"

    def _directive(self, found: re.Match[str]) -> str:
        _, name, title, options, body = found.groups()
        body = _DIRECTIVE.sub(self._directive, body).strip()
        if name.startswith("prf:"):
            label = re.search(r":label: *(\S+)", options)
            heading = f"{name[4:].capitalize()} {self.numbers.get(label[1], '') if label else ''}".strip()
            title = f"{heading} ({title})" if title else heading
        elif name not in ("admonition", "dropdown"):
            title, body = name.capitalize(), f"{title}\n{body}".strip()
        if name == "dropdown" or "dropdown" in options:
            return f"<details><summary><b>{title}</b></summary>\n\n{body}\n\n</details>"
        return "\n".join(f"> {line}".rstrip() for line in [f"**{title}**", "", *body.splitlines()])
