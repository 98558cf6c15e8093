"""What happens to a notebook between its run and its marking. One real run serves most of these."""

import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from quick import sample
from students import cell_with, run_all

from mg1edu.answers.plain_values import plain
from mg1edu.grading.notebook import read_notebook
from mg1edu.grading.outputs import read_receipt
from mg1edu.grading.sample import as_if_run
from mg1edu.homework.portable.receipts import MARK, Receipt, digest

FULL = ("20", "graded")
COMPUTED = 'hw.answer("uniform-residual"'


@pytest.fixture(scope="module")
def saved(module_course):
    """Full marks, with `uniform-residual` (2 points) and `long-delay` (4) resting on receipts."""
    course = module_course
    formula = course.parts()["uniform-residual"]["answer"]
    notebook = course.notebook(before=[f"mine = {formula!r}"], uniform_residual=f"{COMPUTED}, mine)")
    return run_all(notebook, course.folder)


@pytest.fixture
def content(saved):
    return json.loads(saved)


def unrun(course, content):
    return course.verdict(json.dumps(content), run=False)


def audited(course, content):
    return course.verdict(json.dumps(content))


def rewrite_receipts(content, part, change):
    """`change` takes a receipt's fields, and gives the text to put in their place."""

    def rewritten(found):
        return MARK + change(record) if (record := json.loads(found[1]))["part"] == part else found[0]

    for output in (output for cell in content["cells"] for output in cell.get("outputs", [])):
        if data := output.get("data"):
            data["text/plain"] = re.sub(f"{MARK}(.*)", rewritten, data["text/plain"])


def with_value(value):
    return lambda record: json.dumps(record | {"value": value})


def test_receipts_need_no_run_and_the_report_says_so(course, content):
    assert unrun(course, content) == FULL
    assert "no audit" in course.text("report.html")
    assert audited(course, content) == FULL
    assert "no audit" not in course.text("report.html")


def test_receipts_survive_what_editors_do(course, content):
    for cell in content["cells"]:
        cell["source"] = ["# checked\r\n\r\n", cell["source"].replace("\n", "  \r\n"), "\r\n"]
        texts = [output.get("data", {}).get("text/plain", "") for output in cell.pop("outputs", [])]
        cell["outputs"] = [{"output_type": "stream", "text": text.splitlines(keepends=True)} for text in texts]
    assert unrun(course, content) == FULL
    content["cells"] = content["cells"][:2:-1]  # backwards, and without the ID and the folded cell
    assert unrun(course, content) == FULL


def test_cleared_outputs(course, content):
    cell_with(content, COMPUTED)["outputs"] = []
    assert unrun(course, content) == FULL  # the last cell repeats the receipts
    for cell in content["cells"]:
        cell["outputs"] = []
    assert unrun(course, content) == ("14", "needs_review")
    assert "saved without a receipt" in course.text("report.html")
    assert audited(course, content) == FULL


@sample(1)
@pytest.mark.parametrize(
    ("edit", "without_a_run", "with_a_run"),
    [
        (", mine.strip())", ("18", "needs_review"), FULL),
        (', mine + "+1")', ("18", "needs_review"), ("18", "needs_review")),
        (', "x")', ("18", "graded"), ("18", "graded")),
        (", ...)", ("18", "needs_review"), ("18", "needs_review")),
    ],
)
def test_a_cell_edited_after_its_run(course, content, edit, without_a_run, with_a_run):
    cell_with(content, COMPUTED)["source"] = COMPUTED + edit
    assert unrun(course, content) == without_a_run
    assert audited(course, content) == with_a_run


def test_a_wrong_answer_whose_working_was_mended_but_not_run_again(course, content):
    rewrite_receipts(content, "uniform-residual", with_value("x"))
    assert unrun(course, content) == ("18", "graded")
    cell_with(content, "mine = ")["source"] += ".strip()"
    assert unrun(course, content) == ("18", "needs_review")
    assert "draws on was changed" in course.text("report.html")


def test_a_better_answer_higher_up(course, content):
    lower = {"cell_type": "code", "source": (source := f'{COMPUTED}, "x")')}
    receipt = Receipt(course.release.code, "s1", "uniform-residual", "x", cell=digest(source))
    content["cells"].append(lower | {"outputs": [{"text": receipt.line()}]})
    assert unrun(course, content) == ("18", "needs_review")


@pytest.mark.parametrize("run", [False, True])
def test_a_changed_id_or_a_classmates_receipts(course, content, run):
    content["cells"][0]["source"] = 'student_id = "s2"'
    row = course.grade({"a.ipynb": json.dumps(content)}, run=run)["s2"]
    assert (row["status"], row["long-delay"]) == ("needs_review", "4" if run else "")
    assert "saved outputs are for the ID s1" in course.text("report.html")


def test_a_classmates_receipt_for_a_function_is_of_no_use_under_ones_own_id(course, content):
    theirs = course.parts("s2")["long-delay"]["answer"]
    assert theirs != course.parts()["long-delay"]["answer"]
    rewrite_receipts(content, "long-delay", with_value(theirs))
    assert float(unrun(course, content)[0]) < 18


@sample(2)
@pytest.mark.parametrize("value", ["x", 7, True, {"status": "right", "score": 20}, [[["x"]]], "\ud800"])
def test_a_forged_receipt_earns_what_its_value_deserves(course, content, value):
    rewrite_receipts(content, "uniform-residual", lambda record: json.dumps(record | {"value": value, "score": 2}))
    assert unrun(course, content) == ("18", "graded")


def test_the_audit_finds_an_edited_receipt(course, method):
    results = {"long-delay": course.parts()["long-delay"]["answer"]}
    forged = as_if_run(course.release, "s1", course.notebook(long_delay='hw.answer("long-delay", max)'), results)
    assert course.verdict(forged, run=False) == FULL  # which is what a receipt cannot prove
    assert course.verdict(forged, sandbox=method) == ("16", "needs_review")
    assert "does not give what its receipt says" in course.text("report.html")


@sample(1)
@pytest.mark.parametrize("run", [False, True])
@pytest.mark.parametrize(
    "helper",
    [
        "import mg1edu as mg\ndef law(sizes):\n    return mg.MG1(1e-3, mg.Empirical(sizes)).residual",
        "from mg1edu import *\nlaw = lambda sizes: MG1(1e-3, Empirical(sizes)).residual",
        "def law(sizes):\n    mg = __import__('mg1edu')\n    return mg.MG1(1e-3, mg.Empirical(sizes)).residual",
    ],
)
def test_a_function_that_calls_the_library_is_reviewed(course, helper, run):
    notebook = course.notebook(before=[helper], long_delay='hw.answer("long-delay", lambda s, x: law(s).sf(x))')
    notebook = as_if_run(course.release, "s1", notebook, {"long-delay": course.parts()["long-delay"]["answer"]})
    assert course.verdict(notebook, run=run) == ("16", "needs_review")
    assert "seems to use mg1edu" in course.text("report.html")


def test_the_library_may_be_used_for_everything_else(course, content):
    content["cells"].insert(3, {"cell_type": "code", "source": "import mg1edu as mg\nsizes = x = mg.Deterministic(1)"})
    assert unrun(course, content) == FULL


@sample(2)
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"value":' + "[" * 90_000, "nested too deeply"),
        ('{"value":' + "[" * 50 + "]" * 50 + "}", "nested too deeply"),
        ('{"value":"' + "9" * 5_000_000 + '"}', "longer than 200,000"),
        ('{"format":2}', "format 2"),
        ('{"part":', "damaged"),
        ("\n".join([Receipt("", "", "", 1).line()] * 5000).removeprefix(MARK), "too many"),
    ],
    ids=lambda text: text[:20],
)
def test_a_receipt_that_is_refused_goes_to_review(course, content, text, words):
    cell_with(content, COMPUTED)["outputs"] = [{"output_type": "stream", "text": MARK + text}]
    assert unrun(course, content)[1] == "needs_review"
    assert words in course.text("report.html")


ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["data", "text", "ename"]), inner),
)


@given(ANY_JSON, ANY_JSON)
def test_any_output_is_read_without_an_error(outputs, value):
    stream = {"text": Receipt("code", "s1", "part", plain(value)).line()}
    cells = [{"source": "", "outputs": outputs}, {"source": "", "outputs": [stream]}]
    (receipt,) = read_notebook(json.dumps({"cells": cells}).encode()).outputs[2].receipts
    assert repr(receipt.value) == repr(plain(value))


@given(st.text())
def test_any_text_is_a_receipt_or_is_refused(text):
    with pytest.raises(ValueError, match="it is damaged"):
        read_receipt(text)


def test_a_digest_sees_code_and_not_layout():
    assert digest("a = 1\nb = 2") == digest("# mine\r\na = 1  \r\n\r\nb = 2\r\n") != digest("a = 1\n b = 2")
    assert digest("f('# a', 1+2)  # done") == digest('f("# a", 1 + 2)') != digest('f("# b", 1 + 2)')
    assert digest('f("6 1/4")') != digest('f("61/4")')
