"""Directives for the reference pages, which copy from the chapters and the code and so cannot drift from them."""

import html
import importlib
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

from docutils import nodes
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
    """`{api} module name …` shows those objects' signatures and docstrings."""

    required_arguments = 2
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        module = importlib.import_module(self.arguments[0])
        entries = (_entry(name, getattr(module, name)) for name in self.arguments[1].split())
        return [nodes.raw("", f'<dl class="mg-api">{"".join(entries)}</dl>', format="html")]


def _entry(name: str, thing: Any) -> str:
    members = "".join(_entry(*member) for member in _members(thing)) if inspect.isclass(thing) else ""
    return f"<dt><code>{html.escape(name + _parameters(thing))}</code></dt><dd>{_described(thing)}" + (
        f"<dl>{members}</dl></dd>" if members else "</dd>"
    )


def _described(thing: Any) -> str:
    """The docstring, with each example as code that wraps on a phone. The page shows the import once."""
    text = (inspect.getdoc(thing) or "").replace(">>> import mg1edu as mg\n", "")
    fenced = re.sub(r"^>>> .*(?:\n.+)*", r"```python\n\g<0>\n```", text, flags=re.M)
    return to_html(fenced).replace("<pre>", '<pre style="white-space: pre-wrap; overflow-wrap: anywhere">')


def _members(cls: type) -> Iterator[tuple[str, Any]]:
    """Those of the class and its parents, except what every service law shares."""
    for name, member in inspect.getmembers(cls):
        owner = next((parent for parent in cls.__mro__ if name in vars(parent)), cls)
        shared = cls.__name__ != "ServiceLaw" and any(parent.__name__ == "ServiceLaw" for parent in cls.__mro__)
        is_method = inspect.isfunction(member) or isinstance(member, property | cached_property)
        if is_method and not name.startswith("_") and not shared and owner.__module__.startswith("mg1edu"):
            yield f".{name}", member


def _parameters(thing: Any) -> str:
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, BaseException)):
        return ""
    kept = [p.replace(annotation=p.empty) for p in inspect.signature(thing).parameters.values() if p.name != "self"]
    return re.sub(r"array\(\[\].*?\)", "()", str(inspect.Signature(kept)))
