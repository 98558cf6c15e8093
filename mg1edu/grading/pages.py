"""The feedback pages and the class report: single files with no scripts, so they can be sent anywhere."""

import html
import statistics
import textwrap
from collections import Counter
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import jinja2
import latex2mathml.converter
from markdown_it import MarkdownIt
from markupsafe import Markup

from ..homework.release import Release, points_of
from ..prose import markdown_parser
from ..text import file_stem, points
from .result import Result
from .script import Script

SIGNATURE = '<meta name="generator" content="mg1edu">'
SANDBOXES = {
    "bubblewrap": "Functions were audited by running them in bubblewrap.",
    "landlock": "Functions were audited by running them under Landlock.",
    "none": "Student code ran with no sandbox (--no-sandbox), so it could have read the answers or your files.",
    None: "Answers were read from the saved notebooks, and no student code was run (--no-run, or no sandbox here). "
    "So there was no audit of how each function got its results.",
}


@lru_cache(maxsize=2048)
def _mathml(tex: str, display: bool) -> str:
    try:
        return latex2mathml.converter.convert(tex, display="block" if display else "inline")
    except Exception:  # an author's unusual TeX is better shown raw than lost
        return f"<code>{html.escape(tex)}</code>"


@cache
def _markdown() -> MarkdownIt:
    return markdown_parser(lambda tex, options: _mathml(tex, options["display_mode"]))


@lru_cache(maxsize=2048)  # students share variants, and this is most of the cost of a page
def _paragraphs(text: str) -> Markup:
    return Markup(_markdown().render(textwrap.dedent(text)))


@lru_cache(maxsize=2048)
def _phrase(text: str) -> Markup:
    return Markup(_markdown().renderInline(text))


@cache
def _templates() -> jinja2.Environment:
    """Everything is escaped, except the author's own Markdown where a template says so."""
    loader = jinja2.FileSystemLoader(Path(__file__).with_name("templates"))
    templates = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined)
    templates.filters.update(points=points, file_stem=file_stem, markdown=_paragraphs, inline=_phrase)
    templates.globals.update(signature=Markup(SIGNATURE), points_of=points_of, zip=zip)
    return templates


def feedback_page(release: Release, result: Result, script: Script | None) -> str:
    out_of = sum(release.max_scores().values())
    return (
        _templates().get_template("feedback.html").render(release=release, result=result, script=script, out_of=out_of)
    )


def report_page(release: Release, results: list[Result], notices: list[str], sandbox: str | None) -> str:
    max_scores = release.max_scores()
    out_of = sum(max_scores.values())
    scores = [result.score or 0 for result in results if result.status == "graded"]
    bins = Counter(min(int(10 * score / out_of + 1e-9), 9) for score in scores)
    questions: list[dict[str, Any]] = []
    for question in release.questions:
        most = max_scores[question["id"]]
        marks = [mark for result in results if (mark := result.scores[question["id"]]) is not None]
        share = statistics.fmean(marks) / most if marks else 0
        questions.append(question | {"most": most, "share": share, "full": marks.count(most), "marked": len(marks)})
    context = {
        "release": release,
        "results": results,
        "by_status": {s: [r for r in results if r.status == s] for s in ("graded", "needs_review", "missing")},
        "notices": [notice for notice in notices if notice != SANDBOXES[sandbox]],
        "sandbox": SANDBOXES[sandbox],
        "out_of": out_of,
        "average": (statistics.fmean(scores), statistics.median(scores)) if scores else None,
        "histogram": [bins[tenth] for tenth in range(10)],
        "questions": questions,
        "mistakes": Counter(mistake for result in results for mistake in result.mistakes).most_common(10),
    }
    return _templates().get_template("report.html").render(context)
