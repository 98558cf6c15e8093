"""What mg1edu adds to Jupyter Book: offline scripts, rebuilds that notice changed code, and chapters as notebooks."""

import json
import os
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from docutils import nodes
from myst_nb.ext.eval import EvalRoleAny
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment

from ..course import COURSE_VARIABLE, LECTURES
from ..files import read_record
from ..formulas import with_arrow_colours, without_step_labels
from ..prose import ONE_THREAD, STATIC_PAGE_VARIABLE
from ..questions import load_bank
from . import lookup, reference, review, site_assets
from .build import AUTHOR_NOTE
from .chapter_outputs import cells_as_run
from .fingerprint import PageFingerprints
from .kernels import quick_kernels
from .notebook import PACKAGE_LINK, Converter
from .student_files import student_files
from .student_wheel import write_student_wheel


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ.update({**ONE_THREAD, **os.environ})
    os.environ.update({STATIC_PAGE_VARIABLE: "1", COURSE_VARIABLE: str(app.srcdir), "JUPYTER_PREFER_ENV_PATH": "1"})
    app.add_role("eval", _RecordingEval(), override=True)
    app.connect("config-inited", _read_only_the_contents, priority=950)
    app.connect("source-read", _prepare_equations)
    app.connect("env-get-outdated", _outdated_pages)
    app.connect("env-updated", _offer_student_wheel)
    app.connect("doctree-resolved", _link_notebook_and_slides)
    app.connect("doctree-resolved", _keep_punctuation_with_formulas)
    app.connect("doctree-resolved", _drop_repeated_ids)
    app.connect("build-finished", _finish)
    app.add_directive("formula", reference.Formula)
    app.add_directive("api", reference.Api)
    site_assets.register(app)
    _read_with_quick_kernels(app)
    review.register(app)
    lookup.register(app)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


class _RecordingEval(EvalRoleAny):
    """Keeps each number that the prose computes, for the chapter's notebook to quote."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        rendered, messages = super().run()
        env, text = self.document.settings.env, "".join(node.astext() for node in rendered)
        env.metadata[env.docname].setdefault("mg1edu_values", []).append(text)
        return [nodes.Text(text)], messages


def _read_with_quick_kernels(app: Sphinx) -> None:
    reading = ExitStack()
    app.connect("env-before-read-docs", lambda app, env, pages: reading.enter_context(quick_kernels(len(pages))))
    app.connect("build-finished", lambda app, error: reading.close())


def _read_only_the_contents(app: Sphinx, config: Config) -> None:
    # `only_build_toc_files` excludes every other file by name, so any new file would rerun every chapter.
    pages = [*config.external_site_map, *config.external_site_map.globs()]
    config.include_patterns = sorted(pattern for page in pages for pattern in (page, f"{page}.*"))
    config.exclude_patterns = [".*", "_build"]


def _prepare_equations(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = with_arrow_colours(without_step_labels(source[0]), styled=True)


def _page_fingerprints(app: Sphinx) -> dict[str, str]:
    known, fingerprints = PageFingerprints(Path(app.srcdir)), {}
    for page in app.env.found_docs:
        source = Path(app.env.doc2path(page))
        text = source.read_text(encoding="utf-8")
        chapters = sorted(source.parent.glob("*.md")) if "{formula}" in text or "{api}" in text else []
        fingerprints[page] = known.of(text, also=[source.parent / "data", *chapters])
    return fingerprints


def _record_of_good_pages(app: Sphinx) -> Path:
    return Path(app.doctreedir) / "mg1edu-pages.json"


def _outdated_pages(app: Sphinx, env: BuildEnvironment, *found_by_sphinx: set[str]) -> list[str]:
    """The pages to read again. Sphinx reports a page's fault only once, so only a clean build marks a page as good."""
    record, current = _record_of_good_pages(app), _page_fingerprints(app)
    known = read_record(record)
    rereading = set().union(*found_by_sphinx)
    good = {page: mark for page, mark in current.items() if known.get(page) == mark and page not in rereading}
    record.parent.mkdir(parents=True, exist_ok=True)
    record.write_text(json.dumps(good), encoding="utf-8")
    env.mg1edu_fingerprints = current  # type: ignore[attr-defined]
    return sorted(current.keys() - good.keys())


def _is_chapter(env: BuildEnvironment, page: str) -> bool:
    """A page with cells, unless its front matter says `download: never`."""
    front = env.metadata[page]
    return "kernelspec" in front and front.get("download") != "never" and env.doc2path(page).endswith(".md")


def _offer_student_wheel(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Returns the pages to write again: every chapter, since its link has the wheel's version in it."""
    chapters = sorted(page for page in env.found_docs if _is_chapter(env, page))
    chosen = student_files(Path(app.srcdir), [Path(env.doc2path(page)) for page in chapters])
    for note in chosen.notes:
        print(AUTHOR_NOTE + note, flush=True)
    env.mg1edu_wheel = write_student_wheel(chosen.contents, Path(app.outdir)).name  # type: ignore[attr-defined]
    return chapters


def _link_notebook_and_slides(app: Sphinx, doctree: nodes.document, page: str) -> None:
    title = doctree.next_node(nodes.title)
    if title and _is_chapter(app.env, page):
        name, top = page.rpartition("/")[2], "../" * page.count("/")
        wheel = quote(app.env.mg1edu_wheel)  # type: ignore[attr-defined]
        link = f'<a class="mg-notebook" href="{quote(name)}.ipynb" download>Download this chapter as a notebook</a>'
        link += f' · <a href="{top}{wheel}" download>{PACKAGE_LINK}</a>'
        if (Path(app.srcdir) / LECTURES / f"{name}.ipynb").is_file():
            link += f' · <a href="{top}slides/{quote(name)}.html">Lecture slides</a>'
        title.parent.insert(
            title.parent.index(title) + 1,
            nodes.raw("", f'<p class="mg-notebook-line">{link}</p>', format="html"),
        )


def _keep_punctuation_with_formulas(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """A browser may break the line after any formula, and start the next with its comma."""
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        at = parent.index(formula)
        after = parent[at + 1] if at + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and after[:1] in tuple(",.;:?)"):
            pair = nodes.inline("", "", formula, nodes.Text(after[0]), classes=["mg-together"])
            parent[at : at + 2] = [pair, nodes.Text(after[1:])]


def _drop_repeated_ids(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """sphinx-proof gives the body of every theorem the same id."""
    for section in doctree.findall(nodes.section):
        if section["ids"] == ["proof-content"]:
            section["ids"] = []


def _finish(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    env, bank = app.env, load_bank(Path(app.srcdir))
    numbers = {
        label.removeprefix("equation-"): ".".join(map(str, number))
        for kinds in env.toc_fignumbers.values()
        for labels in kinds.values()
        for label, number in labels.items()
    }
    if app._warncount:
        return
    for page in (page for page in env.found_docs if _is_chapter(env, page)):
        converter = Converter(env.metadata[page].get("mg1edu_values", []), numbers, bank)
        chapter = ".".join(map(str, env.toc_secnumbers.get(page, {}).get("") or ()))
        ran = cells_as_run(Path(env.mystnb_config.output_folder) / f"{page}.ipynb")  # type: ignore[attr-defined]
        notebook = converter.convert(Path(env.doc2path(page)).read_text(encoding="utf-8"), chapter, ran)
        nbformat.write(notebook, Path(app.outdir) / f"{page}.ipynb")
    _record_of_good_pages(app).write_text(json.dumps(env.mg1edu_fingerprints), encoding="utf-8")  # type: ignore[attr-defined]
