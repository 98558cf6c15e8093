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
from .chapter_outputs import stored_outputs

_DIRECTIVE = re.compile(r"^(:{3,}|`{3,})\{([\w:-]+)\} *(.*)\n((?::[\w-]+:.*\n)*)((?:.*\n)*?)\1 *$", re.M)
_DISPLAY_MATH = re.compile(r"^( *)\$\$(.+?)\$\$(?: *\(([\w-]+)\))?", re.M | re.S)
_ROLE = re.compile(r"\{([\w:]+)\}`([^`]+)`")
_PAGE_LINK = re.compile(r"\[([^\[\]]+)\]\((?!https?:)[^()\s]*(?:\.md|#)[^()\s]*\)")
_ASK = re.compile(r"""^ask\(["']([\w-]+)["']\)$""", re.M)
_READS_DATA = re.compile(r"""["'](\./)?data["'/]""")

PACKAGE_LINK = "Package for the notebooks"
_HOW_TO_USE = f"""\
*You can read this notebook as it is. To run it, you need the book's package. \
If you came here by `python3 run.py lab` or `mg1edu lab`, you have it. \
If not:*

1. *In the book, click **{PACKAGE_LINK}**, under this chapter's title. You get a small file, `mg1edu-….whl`, \
which serves every chapter.*
2. *Put it in this notebook's folder. In Colab, upload it with the folder icon on the left, and again whenever \
you get a new runtime.*

*Then choose **Run ▸ Run All Cells** (in Colab, **Runtime ▸ Run all**). The next cell installs the file, and the \
rest bring the explorers and questions to life.*"""
_INSTALL = f"""\
# @title Install the book's package, if this Python lacks it
import importlib.metadata
import importlib.util
from pathlib import Path


class PackageMissing(Exception):
    def _render_traceback_(self):  # a sentence, in place of a traceback
        return [str(self)]


def install_the_package():
    found = importlib.util.find_spec("mg1edu")
    if found and found.origin and Path(found.origin).with_name("publishing").exists():
        return  # this is the whole project, which must not be replaced
    wheels = sorted(Path().glob("mg1edu-*student*-any*.whl"), key=lambda file: file.stat().st_mtime)
    if wheels:
        # pip refuses the name that a browser gives to a second download, such as "… (1).whl".
        name = wheels[-1].name.replace(" ", "+").partition("-any")[0] + "-any.whl"
        if not any(f"-{{old.version}}-" in name for old in importlib.metadata.distributions(name="mg1edu")):
            wheels[-1].replace(name)
            get_ipython().run_line_magic("pip", f'install --quiet "{{name}}"')
            importlib.invalidate_caches()
    elif not (found and found.origin):
        raise PackageMissing(
            f"The book's package is not in {{Path.cwd()}}. Click '{PACKAGE_LINK}' under the "
            "chapter's title in the book, put that file in this folder, and run this cell again."
        )


install_the_package()"""
_COPY_DATA = "from mg1edu.course import copy_data\n\ncopy_data()  # this chapter reads files from the folder `data`"


@dataclass
class Converter:
    """`values` are the results of the page's {eval} roles, in order. `numbers` maps a label to "3.2"."""

    values: Sequence[str]
    numbers: Mapping[str, str]
    bank: Mapping[str, Question]

    def convert(
        self, source: str, chapter_number: str = "", ran: Sequence[nbformat.NotebookNode] = ()
    ) -> nbformat.NotebookNode:
        """`ran` holds the page's code cells as the build ran them, whose outputs the notebook then shows."""
        self._values, self._ran = iter(self.values), iter(ran)
        cells = [made for cell in read_myst_markdown_notebook(source).cells for made in self._cells(cell)]
        title, _, rest = cells[0].source.partition("\n")
        if chapter_number:
            title = title.replace("# ", f"# {chapter_number}. ", 1)
        # JupyterLab folds the cell because of "source_hidden", and Colab because of "cellView".
        install = new_code_cell(_INSTALL, metadata={"jupyter": {"source_hidden": True}, "cellView": "form"})
        opening = [new_markdown_cell(f"{title}\n\n{_HOW_TO_USE}"), install]
        if any(cell.cell_type == "code" and _READS_DATA.search(cell.source) for cell in cells):
            opening.append(new_code_cell(_COPY_DATA))
        if rest.strip():
            opening.append(new_markdown_cell(rest.strip()))
        return assemble([*opening, *cells[1:]])

    def _cells(self, cell: nbformat.NotebookNode) -> Iterator[nbformat.NotebookNode]:
        if cell.cell_type != "code":
            yield new_markdown_cell(self._markdown(cell.source))
            return
        ran = next(self._ran, None)
        if "for-prose" not in cell.metadata.get("tags", ()):  # the prose already has these cells' results
            outputs = stored_outputs(ran, self.bank) if ran and ran.source == cell.source else ()
            yield new_code_cell(cell.source, outputs=list(outputs))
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
