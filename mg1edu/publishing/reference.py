"""Directives for the reference pages, which copy from the chapters and the code and so cannot drift from them."""

import html
import importlib
import inspect
import re
from collections.abc import Iterable
from dataclasses import is_dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar
from urllib.parse import quote

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

from ..formulas import labelled_formulas
from ..prose import to_html


class Formula(SphinxDirective):
    """`{formula} label Caption` repeats a chapter's equation, under a caption that links to it."""

    required_arguments = 2
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        label, caption = self.arguments
        formulas = labelled_formulas(Path(self.env.doc2path(self.env.docname)).parent)
        if label not in formulas:
            raise self.error(f"no chapter has an equation labelled {label!r}")
        tex = formulas[label].rstrip(".,")
        text = f"{caption} {{eq}}`{label}`\n\n$$\n{tex}\n$$"
        return [nodes.container("", *self.parse_text_to_nodes(text), classes=["mg-formula-entry"])]


class Api(SphinxDirective):
    """`{api} module name …` shows those objects' signatures and docstrings. `:brief:` leaves out their methods."""

    required_arguments = 2
    final_argument_whitespace = True
    option_spec: ClassVar = {"brief": directives.flag}

    def run(self) -> list[nodes.Node]:
        module = importlib.import_module(self.arguments[0])
        shown = self.env.temp_data.setdefault("mg1edu_api_members", set())
        entries = ""
        for name in self.arguments[1].split():
            thing = getattr(module, name)
            # A method that a family of classes shares is shown once, under the first of them on the page.
            new = {} if "brief" in self.options else {n: m for n, m in members(thing).items() if m not in shown}
            shown.update(new.values())
            entries += _entry(name, thing, new)
        folder = Path(self.env.doc2path(self.env.docname)).parent
        pages = (Path(self.env.doc2path(page)) for page in sorted(self.env.found_docs))
        linked = link_sections(entries, section_addresses(page for page in pages if page.parent == folder))
        return [nodes.raw("", f'<dl class="mg-api">{linked}</dl>', format="html")]


def section_addresses(pages: Iterable[Path]) -> dict[tuple[str, str], str]:
    """The address of each heading in the chapters among `pages`, by the chapter's number and the heading."""
    return {
        (number[1], heading): f"{quote(page.stem)}.html#{nodes.make_id(heading)}"
        for page in pages
        if (number := re.match(r"0*(\d+)", page.name))
        for heading in re.findall(r"^##+ (.*\S)", page.read_text(encoding="utf-8"), flags=re.M)
    }


def link_sections(text: str, addresses: dict[tuple[str, str], str]) -> str:
    """Make a link of each `Chapter 3, "Heading"` in some HTML. It stays text in a course without that section."""

    def link(found: re.Match[str]) -> str:
        address = addresses.get((found[1], " ".join(html.unescape(found[2]).split())))
        label = f"Chapter {found[1]}, “{found[2]}”"
        return f'<a class="reference internal" href="{address}">{label}</a>' if address else label

    return re.sub(r"Chapter\s(\d+),\s&quot;(.+?)&quot;", link, text, flags=re.S)


def members(thing: Any) -> dict[str, Any]:
    """A class's public methods and properties, inherited ones too, each where the library describes it."""
    found = {}
    for owner in reversed(thing.__mro__) if inspect.isclass(thing) else ():
        for name, member in vars(owner).items():
            is_method = inspect.isfunction(member) or isinstance(member, property | cached_property)
            if is_method and member.__doc__ and not name.startswith("_") and owner.__module__.startswith("mg1edu"):
                found[name] = member
    return dict(sorted(found.items()))


def parameters(thing: Any) -> list[inspect.Parameter]:
    """The parameters to show. Properties have none; nor do errors and results, which only the library constructs."""
    from ..theory.result import Result  # loads SciPy, which a build that skips this page does not need

    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, BaseException | Result)):
        return []
    return [p.replace(annotation=p.empty) for p in inspect.signature(thing).parameters.values() if p.name != "self"]


def _entry(name: str, thing: Any, methods: dict[str, Any]) -> str:
    inner = "".join(_entry(f".{each}", method, {}) for each, method in methods.items())
    heading = f"<dt><code>{html.escape(name + _signature(thing))}</code></dt>"
    return f"{heading}<dd>{_described(thing)}{f'<dl>{inner}</dl>' if inner else ''}</dd>"


def _described(thing: Any) -> str:
    """The docstring, with each example as code that wraps on a phone. The page shows the import once."""
    text = (inspect.getdoc(thing) or "").replace(">>> import mg1edu as mg\n", "")
    fenced = re.sub(r"^>>> .*(?:\n.+)*", r"```python\n\g<0>\n```", text, flags=re.M)
    return to_html(fenced).replace("<pre>", '<pre style="white-space: pre-wrap; overflow-wrap: anywhere">')


def _signature(thing: Any) -> str:
    # A record's fields are listed in its docstring, so they are not repeated as arguments.
    if not inspect.isfunction(thing) and (is_dataclass(thing) or not parameters(thing)):
        return ""
    text = str(inspect.Signature(parameters(thing)))
    return re.sub(r"<ufunc '(\w+)'>", r"np.\1", re.sub(r"array\(\[\].*?\)", "()", text))
