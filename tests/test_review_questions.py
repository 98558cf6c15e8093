"""Which questions the review page has, and where it sends a reader to reread."""

import json
import re

import pytest
from support import BANK, CHAPTERS, ROOT

from mg1edu.errors import CourseError
from mg1edu.publishing.review import GUIDE, Guide, leans_on_its_page, read_guide

OURS = read_guide(ROOT)
TEXTS = {name: (ROOT / "book" / f"{name}.md").read_text(encoding="utf-8") for name in CHAPTERS}


def received(site, script):
    text = (site / "_static" / "mg1edu" / "review" / script).read_text(encoding="utf-8")
    return json.loads(text[text.index("(") + 1 : text.rindex(")")])


def test_the_guide_names_real_questions_and_real_headings():
    assert {*OURS.sections, *OURS.context, *OURS.left_out} <= set(BANK)
    headings = {heading for text in TEXTS.values() for heading in re.findall(r"^##+ (.+)", text, re.M)}
    assert set(OURS.sections.values()) <= headings - {"Exercises", "Summing up"}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_exercise_has_a_section_that_teaches_it(chapter):
    exercises = re.findall(r'ask\("(.+?)"\)', TEXTS[chapter].partition("\n## Exercises")[2])
    assert exercises
    assert [name for name in exercises if name not in OURS.sections] == [], f"add these to [sections] in {GUIDE}"


def test_the_review_has_the_chapters_questions_and_links_each_to_a_section(site):
    topics = {}
    for chapter in received(site, "contents.js")["chapters"]:
        page = (site / chapter["address"]).read_text(encoding="utf-8")
        variants = received(site, chapter["script"])["variants"]
        for name in re.findall(r'mg-question"[^>]* id="(.+?)"', page):
            if name not in variants:
                assert name in OURS.left_out or leans_on_its_page(BANK[name].variant(0).statement)
        for question in chapter["questions"]:
            target, anchor = question["topic"]["address"].split("#")
            assert f'<section id="{anchor}">' in (site / target).read_text(encoding="utf-8")
            assert not {question["id"]} & {*OURS.left_out, "break-even-variance"}
            topics[question["id"]] = question["topic"]["title"]
    assert topics["residual-tail"] == topics["coffee-break"] == "2.5. The whole distribution"
    assert topics["ward-beds"] == "1.4. Little’s law"
    (triangles, *_), problem = received(site, "chapter-2.js")["variants"]["triangles"], BANK["triangles"].variant(0)
    assert triangles["statement"].startswith("<p>Here ")
    assert triangles["statement"].endswith(problem.for_page()["statement"])


def test_a_question_that_points_at_its_page_is_recognized():
    for leaning in ("The clerk of this\nchapter", "As in Exercise 3.2,", "Use equation (4.1).", "The clerk above has"):
        assert leans_on_its_page(leaning), leaning
    for whole in ("Is the load above 1?", "Keep the wait above $t$.", "The last customer waits 3.2 min."):
        assert not leans_on_its_page(whole), whole


def test_a_course_needs_no_guide_and_a_bad_one_is_named(tmp_path):
    assert read_guide(tmp_path) == Guide()
    (tmp_path / "book").mkdir()
    for text, cause in [
        ("[sections", "must be TOML"),
        ("format = 2", "has format 2"),
        ("[section]", "the key 'section'"),
        ('left_out = "one"', "a list of ids"),
        ("left_out = 1", "a list of ids"),
        ("[sections]\na = 1", "a table of lines"),
    ]:
        (tmp_path / GUIDE).write_text(text, encoding="utf-8-sig")
        with pytest.raises(CourseError, match=cause):
            read_guide(tmp_path)
