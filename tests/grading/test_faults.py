"""What has broken other graders in real classes."""

import json

import pytest
from quick import sample

from mg1edu.grading import sandbox, script, supervisor
from mg1edu.text import points

FULL = ("20", "graded")


def computed(course, name="spot-checks-a"):
    """A cell whose right answer is found only by running it."""
    return f'value = np.float64({course.parts()[name]["answer"]!r})\nhw.answer("{name}", value)'


@sample(1)
@pytest.mark.parametrize(
    "cell",
    [
        "raise ValueError('early')",
        "name = input('Who are you? ')",
        "%pip install seaborn\n!ls\n%matplotlib inline\nnp.mean?",
        "%%bash\necho hello",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\ndisplay(plt.gcf())",
        "import warnings\nwarnings.warn('careful')\nnp.log(0)",
        "def broken(:\n    pass",
        "for _ in range(10**5): print('x' * 1000)",
        "import sys\nsys.exit(1)",
        "import os\nos._exit(0)",
        "import ctypes\nctypes.string_at(0)",
        "hoard = bytearray(2**33)",
        "def deeper(): deeper()\ndeeper()",
        "x = " + "(" * 500 + ")" * 500,
        "x = " + "1+" * 20_000 + "1",
        "\0",
    ],
    ids=lambda cell: cell[:25],
)
def test_a_bad_cell_costs_nothing_else(course, cell):
    assert course.verdict(course.notebook(before=[cell], spot_checks_a=computed(course))) == FULL


@pytest.mark.long
def test_an_endless_loop_costs_nothing_else_and_is_named(course, method):
    loop = "while True:\n    try:\n        pass\n    except BaseException:\n        pass"
    notebook = course.notebook(before=[loop, "import os; os.kill(os.getpid(), 9)"], spot_checks_a=computed(course))
    assert course.verdict(notebook, seconds=2, sandbox=method) == FULL
    assert "cell 4 ran for over 2 s" in course.text("feedback/s1.html")
    assert "cell 5 crashed Python" in course.text("report.html")


@pytest.mark.long
def test_memory_and_files_are_limited(course, method, monkeypatch):
    monkeypatch.setattr(sandbox, "MEMORY", 2**29)
    hoard = "hoard = []\nwhile True: hoard.append(bytearray(2**24))"
    notebook = course.notebook(
        before=[hoard, "del hoard"],
        spot_checks_a=computed(course),
        overhead='hw.answer("overhead", open("big", "wb").write(bytes(2**26)))',
    )
    assert course.verdict(notebook, sandbox=method) == ("18", "needs_review")
    assert "File too large" in course.text("feedback/s1.html")


@pytest.mark.long
def test_a_slow_simulation_counts_and_one_that_runs_out_of_time_is_reviewed(course):
    slow = course.notebook(spot_checks_a=f"import time\ntime.sleep(1.5)\n{computed(course)}")
    assert course.verdict(slow) == FULL
    endless = course.notebook(long_delay='def f(*_):\n    while True: pass\nhw.answer("long-delay", f)')
    rows = course.grade({"a.ipynb": endless, "b.ipynb": course.notebook("s2")}, seconds=2)
    assert [(row["status"], row["long-delay"]) for row in rows.values()] == [("needs_review", ""), ("graded", "4")]


def edited(notebook, change):
    content = json.loads(notebook)
    content["cells"] = change(content["cells"])
    return json.dumps(content)


@pytest.mark.long
def test_cells_copied_reordered_retyped_or_deleted(course):
    notebook = course.notebook(
        before=["helper = 1"], spot_checks_a=computed(course).replace("value)", "value * helper)")
    )
    blanks = json.loads(course.notebook(solved=False))["cells"]
    for change in (
        lambda cells: cells + cells,
        lambda cells: cells + blanks,
        lambda cells: cells[::-1],
        lambda cells: [cell | {"cell_type": "markdown"} if "hw.answer" in cell["source"] else cell for cell in cells],
        lambda cells: [{"cell_type": cell["cell_type"], "source": cell["source"]} for cell in cells],
    ):
        assert course.verdict(edited(notebook, change)) == FULL
    assert course.verdict(edited(course.notebook(), lambda cells: [cells[0], *cells[3:]])) == FULL
    without_one = edited(notebook, lambda cells: [c for c in cells if 'answer("overhead"' not in c["source"]])
    assert course.verdict(without_one) == ("18", "graded")


@sample(1)
@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_renamed_file_in_a_windows_encoding(course, encoding):
    text = course.notebook(after=["# café\r\nx = 1\r\n"]).encode(encoding, "replace")
    assert course.grade({"my hw [final] (2).txt": text})["s1"]["score"] == "20"


def test_a_variable_reused_later_does_not_change_the_answer(course):
    notebook = course.notebook(spot_checks_a=computed(course), after=["value = -1\nchance_over = None"])
    assert course.verdict(notebook) == FULL


@sample(1)
@pytest.mark.parametrize(
    ("typed", "score"),
    [
        ("np.float32({})", "20"),
        ("np.array([{}])[0]", "20"),
        ("np.array([{}])", "20"),
        ("{} min^2", "20"),
        ("__import__('fractions').Fraction('{}')", "20"),
        ("__import__('mg1edu').Deterministic({}).mean()", "20"),
        ("np.True_", "18"),
        ("float('nan')", "18"),
        ("9**9**9", "18"),
        ("np.array([[{}]])", "20"),
        ("({0} + 0j) * np.ones(1)", "20"),
        ("__import__('decimal').Decimal('{}')", "20"),
        ("{} * 0.99999**2000 / 0.99999**2000", "20"),
        ("np.timedelta64(int({}), 'ns')", "18"),
    ],
)
def test_what_a_number_may_be(course, typed, score):
    cell = f'hw.answer("spot-checks-a", {typed.format(course.parts()["spot-checks-a"]["answer"])})'
    assert course.verdict(course.notebook(spot_checks_a=cell)) == (score, "graded")


def test_partial_credit_and_none(course):
    right = course.parts()["long-delay"]["source"]
    half = f'{right}\nhw.answer("long-delay", lambda sizes, x: chance_over(sizes, x) if len(sizes) < 10 else 0)'
    cases = course.parts()["long-delay"]["cases"]
    passed = sum(len(sizes) < 10 or max(sizes) <= x for sizes, x in cases)
    assert 0 < passed < len(cases)
    assert course.verdict(course.notebook(long_delay=half)) == (points(16 + 4 * passed / len(cases)), "graded")
    assert course.verdict(course.notebook(long_delay='hw.answer("long-delay", lambda *_: -1)')) == ("16", "graded")


def test_feedback_never_shows_a_hidden_case(course):
    leaky = """
seen = []
def spy(sizes, x):
    seen.append(sizes)
    raise type(f"E{sizes}Error", (Exception,), {})(sizes)
hw.answer("long-delay", spy)
hw.answer("overhead", str(seen))
hw.answer("spot-checks-a", seen)
"""
    assert course.verdict(course.notebook(long_delay=leaky))[1] == "needs_review"
    shown = course.text("feedback/s1.html")
    sizes = [str(size) for sizes, _ in course.parts()["long-delay"]["cases"] for size in sizes]
    assert (telling := [size for size in sizes if len(size) > 5])
    assert not [size for size in telling if size in shown]


def test_the_graders_own_failure_is_never_a_zero(course, monkeypatch):
    collect = script.collect_answers

    def fail_for_s1(notebook, *rest):
        if notebook.student_id == "s1":
            raise OSError("no space left")
        return collect(notebook, *rest)

    files = {"a.ipynb": course.notebook(), "b.ipynb": course.notebook("s2")}
    with monkeypatch.context() as patch:
        patch.setattr(script, "collect_answers", fail_for_s1)
        rows = course.grade(files)
    assert [(row["score"], row["status"]) for row in rows.values()] == [("", "needs_review"), FULL]
    assert "no space left" in course.text("report.html")
    assert course.grade(files)["s1"]["score"] == "20"


def test_a_sandbox_that_does_not_start_is_never_a_zero(course, monkeypatch):
    monkeypatch.setattr(supervisor, "_START_SECONDS", 0)
    assert course.verdict(course.notebook()) == ("", "needs_review")


def test_without_a_sandbox_only_literal_answers_are_marked(course, monkeypatch):
    monkeypatch.setattr(sandbox, "works", lambda _: False)
    trace = course.folder / "ran"
    notebook = course.notebook(before=[f"open({str(trace)!r}, 'w')"])
    assert course.verdict(notebook, sandbox=None) == ("16", "needs_review")
    assert "no student code was run" in course.text("report.html")
    assert course.verdict(course.quick("s1"), sandbox=None) == ("16", "graded")
    assert not trace.exists()
    assert course.verdict(notebook, sandbox="none") == FULL
    assert trace.exists()
    assert "ran with no sandbox" in course.text("report.html")


def test_imports_that_fail(course):
    right = course.parts()["long-delay"]["source"]
    answer = 'hw.answer("long-delay", lambda *case: {}(chance_over(*case)))'
    shared_line = f"import mg1edu as mg, math\n{right}\n{answer.format('math.fabs')}"
    assert course.verdict(course.notebook(long_delay=shared_line)) == FULL
    lacking = f"import not_installed\n{right}\n{answer.format('not_installed.tidy')}"
    assert course.verdict(course.notebook(long_delay=lacking)) == ("16", "needs_review")
    assert "imports not_installed" in course.text("report.html")


def test_an_old_answer_kept_as_a_note_does_not_count(course):
    note = {"cell_type": "markdown", "source": 'hw.answer("class-sizes-b", 3)'}
    assert course.verdict(edited(course.notebook(), lambda cells: [*cells, note])) == FULL
