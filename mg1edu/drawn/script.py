"""Join the modules of `assets/drawn` into one script. A page opened from a file may not import modules."""

import posixpath
import re

from ..prose import ASSETS

_SOURCES = ASSETS / "drawn"
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(.+?)";$', re.M)
_EXPORT = re.compile(r"^export (?=(?:function|class|const) (\w+))", re.M)
_FOR_A_PAGE = """(window.mg1edu ??= {}).drawn = modules;
modules["main.js"].mountAll();
"""
_FOR_A_WIDGET = """function render({ model, el }) {
  el.innerHTML = model.get("card");
  return modules["main.js"].mount(el.firstElementChild);
}
export default { render };
"""


def page_script() -> str:
    """Starts every drawn queue on a page or a deck. Each module's exports are in `mg1edu.drawn[path]`."""
    return f'(() => {{\n"use strict";\n{_modules()}{_FOR_A_PAGE}}})();\n'


def widget_script() -> str:
    """The same modules, as anywidget wants them."""
    return _modules() + _FOR_A_WIDGET


def _modules() -> str:
    """Each module in a scope of its own, after those that it imports."""
    joined: dict[str, str] = {}

    def include(name: str) -> None:
        def lookup(found: re.Match[str]) -> str:
            other = posixpath.normpath(posixpath.join(posixpath.dirname(name), found[2]))
            if other not in joined:
                include(other)
            return f'const {found[1]} = modules["{other}"];'

        source = _IMPORT.sub(lookup, (_SOURCES / name).read_text(encoding="utf-8"))
        exports = ", ".join(_EXPORT.findall(source))
        joined[name] = f'modules["{name}"] = (() => {{\n{_EXPORT.sub("", source)}return {{ {exports} }};\n}})();\n'

    include("main.js")
    return "const modules = {};\n" + "".join(joined.values())
