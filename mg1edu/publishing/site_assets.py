"""The site's scripts and styles. MathJax and Plotly come out of their PyPI packages, never from a CDN."""

import json
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ..drawn.script import page_script
from ..prose import ASSETS
from ..questions.card import PAGE_SETTINGS
from . import runtime

_EVERY_PAGE = ("settings.js", "progress-format.js", "progress-store.js", "progress.js", "accessibility.js", "print.js")
_PROGRAMS = ("program-editor.js", "program-python.js", "program.js")
_QUESTIONS = ("reader.js", "marking.js", "cards.js", "typed.js", "proof.js", *_PROGRAMS, "question.js")
_ATTEMPTS = ("progress-attempt.js", "progress-file.js")
_REVIEW = ("review-questions.js", "review-practice.js", "review-exam.js", "review.js")
_WHERE_NEEDED = {
    "mg-question": (*_QUESTIONS, *_ATTEMPTS),
    "mg-review": (*_QUESTIONS, *_ATTEMPTS, *_REVIEW),
    "mg-prediction": ("reader.js", "prediction.js"),
    "mg-explorer": ("plotly.min.js", "explorer.js"),
    "mg-drawn": ("drawn.js",),
}
_STYLES = ("elements", "typed", "proof", "program", "review", "lookup", "drawn", "book")
_MATHJAX = "tex-chtml-full.js"  # the one bundle that never asks for an extension later


def register(app: Sphinx) -> None:
    app.config.mathjax_path = f"mathjax/{_MATHJAX}"
    for sheet in _STYLES:
        app.add_css_file(f"mg1edu/{sheet}.css", priority=900)
    app.add_css_file("mg1edu/print.css", priority=900, media="print")
    app.connect("builder-inited", lambda app: copy_shared_files(Path(app.outdir) / "_static"))
    app.connect("builder-inited", lambda app: runtime.write_into(Path(app.outdir) / "_static"))
    app.connect("html-page-context", _choose_scripts, priority=900)


def settings_script() -> str:
    return f"window.mg1edu = {json.dumps(PAGE_SETTINGS | {'hasPython': runtime.is_fetched()})};\n"


def installed(package: str) -> Path:
    spec = find_spec(package)
    assert spec and spec.origin, f"{package} is a dependency of mg1edu"
    return Path(spec.origin).parent


def copy_shared_files(static: Path) -> None:
    ours, mathjax = static / "mg1edu", static / "mathjax"
    bundle = installed("sphinx-mathjax-offline") / "static" / "mathjax"
    fonts = Path("output/chtml/fonts/woff-v2")
    copies = {ours / file.name: file for file in ASSETS.iterdir() if file.is_file()}
    copies[ours / "plotly.min.js"] = installed("plotly") / "package_data" / "plotly.min.js"
    copies |= {mathjax / f.relative_to(bundle): f for f in [bundle / _MATHJAX, *(bundle / fonts).iterdir()]}
    for target, source in copies.items():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (ours / "settings.js").write_text(settings_script(), encoding="utf-8")
    (ours / "drawn.js").write_text(page_script(), encoding="utf-8")


def scripts_for(body: str) -> list[str]:
    """The scripts that a page with this HTML needs, in order."""
    needed = [name for marker, names in _WHERE_NEEDED.items() if f'mg-card {marker}"' in body for name in names]
    return [*_EVERY_PAGE, *needed]


def _choose_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    body = context.get("body", "")
    needed = scripts_for(body)
    if page == "search":
        needed += ["cards.js", "search-data.js", "search.js"]
        app.add_js_file(None, body=f"window.MathJax = {json.dumps(app.config.mathjax3_config or {})}")
        app.add_js_file(app.config.mathjax_path, loading_method="defer")
    elif "mg-explained" in body or "#equation-" in body:
        needed += ["cards.js", "lookup-data.js", "lookup.js"]
    for name in needed:
        app.add_js_file(f"mg1edu/{name}", loading_method="defer")
    # Jupyter Book always loads Thebe, which the book does not use, and whose settings throw an error.
    for key in ("script_files", "css_files"):
        context[key][:] = [asset for asset in context[key] if "thebe" not in repr(vars(asset)).lower()]
