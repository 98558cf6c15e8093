"""The posted notebook on a student's computer, which has nothing installed."""

import ast
import json
import sys

import pytest
from quick import sample
from students import OTHER_PYTHONS, cell_with, run_all, shown
from support import ROOT, practice_release

from mg1edu.homework.marking import model_answer
from mg1edu.homework.notebooks import answer_code, posted_notebook
from mg1edu.homework.tasks import homework_names
from mg1edu.ipynb import notebook_text

each_python = pytest.mark.parametrize("python", [sys.executable, *OTHER_PYTHONS], ids=lambda path: path[-22:])

WAYS = [
    ["value = {value}\nhw.answer({id}, value)"],
    ["[{value}][0]", "hw.answer({id}, _)"],
    ["value = %time [{value}][0]\nhw.answer({id}, value);"],
    ["%%time\nhw.answer({id}, [{value}][0])"],
    ["%time hw.answer({id}, [{value}][0])"],
    ["%%capture\nvalue = {value}\nhw.answer({id}, value)"],
    ["async def later():\n    return {value}\nhw.answer({id}, await later())"],
    ["%%writefile mine.py\nfrom_file = {value}", "%run mine.py", "hw.answer({id}, from_file)"],
    ["open('mine.txt', 'w').write(repr({value}))", "hw.answer({id}, eval(open('mine.txt').read()))\nprint('done')"],
    ["mine = {value}", "hw.answer(value=mine, part_id={id})"],
    ["def give(name, value):\n    return hw.answer(name, value)", "result = give({id}, {value})"],
    ["mine = {{{id}: {value}}}", "for name in mine:\n    hw.answer(name, mine[name])"],
    ["give = hw.answer\ngive({id}, {value})"],
    ["if True:\n    print(hw.answer({id}, {value}))\nelse:\n    hw.answer({id}, -1)"],
    ["from IPython.display import clear_output\nhw.answer({id}, [{value}][0])\nclear_output()"],
    ["import threading\njob = threading.Thread(target=hw.answer, args=({id}, {value}))\njob.start()\njob.join()"],
    ["hw.answer({id}, -1)", "hw.answer({id}, [-2][0])\nhw.answer({id}, [{value}][0])", "hw.answer({id}, ...)"],
]


def answered_in_turn(course, start):
    """Every part is answered in the next of the WAYS, after the blank answer cells."""
    cells = []
    for turn, (name, part) in enumerate(course.parts().items(), start):
        if part["kind"] == "function":
            cells.append(part["source"])
            cells.append(answer_code(part).splitlines()[-1])
        else:
            value = repr(part["answer"] if part["kind"] == "number" else model_answer(part))
            cells += [cell.format(id=repr(name), value=value) for cell in WAYS[turn % len(WAYS)]]
    return course.notebook(solved=False, after=[*cells, "hw.summary()"])


@sample(1)
@each_python
@pytest.mark.parametrize("name", homework_names(ROOT))
def test_every_homework_earns_full_marks_however_it_is_answered(course, name, python):
    course.use(practice_release(name))
    assert len(notebook_text(posted_notebook(course.release)).encode()) < 300_000
    notebook = run_all(answered_in_turn(course, start=6 * int(name[2:])), course.folder, python)
    assert "Ready to hand in" in shown(json.loads(notebook)["cells"][-1])
    row = course.grade({"a.ipynb": notebook}, run=False)["s1"]
    assert (row["score"], row["status"]) == (row["max_score"], "graded")


@pytest.mark.long
@each_python
def test_a_forgotten_id_gets_a_sentence_and_can_be_typed_late(course, python):
    late = ['student_id = "s1"', 'hw.answer("spot-checks-b", "90 s")']
    content = json.loads(run_all(course.notebook("", after=late), course.folder, python))
    *asked, _, answered = [cell for cell in content["cells"] if cell["cell_type"] == "code"][1:]
    assert all("Type your student ID" in shown(cell) for cell in asked)
    assert "Not ready" in shown(asked[-1])
    assert "Read as 1.5 min." in shown(answered)


@pytest.mark.long
def test_an_id_that_is_corrected_while_the_old_questions_stay_on_screen(course):
    answers = ['student_id = "s1"', 'hw.answer("spot-checks-b", float(1000))', "hw.summary()"]
    content = json.loads(run_all(course.notebook("s11", solved=False, after=answers), course.folder))
    assert "another ID's numbers" in shown(content["cells"][-1])
    content["cells"][0]["source"] = content["cells"].pop(-3)["source"]
    row = course.grade({"a.ipynb": json.dumps(content)}, run=False)["s1"]
    assert (row["spot-checks"], row["status"]) == ("", "needs_review")


@pytest.mark.long
def test_cells_that_were_changed_and_run_again_without_their_answers(course):
    """A cell that ends in a comment is later changed to the text of that comment."""
    cells = [
        *("mean = ...  # mean = 5", 'hw.answer("class-sizes-b", mean)'),
        *("def late():\n    return k", "k = -1  # k = 2", 'hw.answer("spot-checks-b", late())'),
        *(course.parts()["long-delay"]["source"] + "  # pass", 'hw.answer("long-delay", chance_over)'),
        *("import random", "random.seed(1)  # random.seed(2)", "random.seed(2)"),
        'hw.answer("split-jobs-b", -random.random())',
        *('hw.answer("overhead", "")', 'hw.answer("uniform-residual", str(1 / 0))', 'mine = {"overhead": 4}'),
    ]
    blank = dict.fromkeys(("class_sizes_b", "spot_checks_b", "long_delay", "split_jobs_b", "uniform_residual"), "")
    content = json.loads(run_all(course.notebook(after=cells, **blank), course.folder))
    for cell in content["cells"][-len(cells) :]:
        cell["source"] = cell["source"].rpartition("  # ")[2]
    row = course.grade({"a.ipynb": json.dumps(content)}, run=False)["s1"]
    assert [row[question["id"]] for question in course.release.questions] == ["", "", "2", "2", "0", ""]


SLIPS = {
    'hw.answer("spot-checks-b", 90 s)': "Read as 1.5 min.",
    'hw.answer("spot-checks-b", 4 min);  # by (a)': "Read as 4 min.",
    'hw.answer("spot-checks-b" 4)': "was not recorded",
    'x = 1\nhw.answer("spot-checks-b", 4': "was not recorded",
    'hw.answer("overhead", 2(3))': "put the answer in quotes",
    'hw.hint("overhead")': "only in the practice form",
    "hw.answer(“spot-checks-b”, “2 min”)": "Read as 2 min.",
    'hw.answer("spot-checks-b", 2,5)': "Give one value",
    'hw.answer("spot-checks-b", 1/0)': "ZeroDivisionError",
    'hw.answer("spot-checks-b", 3, unit="min")': "unexpected keyword",
    'hw.answer("spot-checks-b", {1: 2})': "an object of type dict",
    'hw.answer("spot-checks-b", "<b>")': "&lt;",
    'hw.answer("overhead", v/(2*m))': "put the answer in quotes",
    'hw.answer("overheat", "m")': "did you mean &#x27;overhead",
    "hw.answer(overhead, 1)": "NameError",
    "hw.answer()": "missing 1 required",
    'hw.show("nothing")': "has no",
    'hw.answer("long-delay", [0.5] * 12)': "Give the function itself",
    'hw.answer("long-delay", lambda sizes: 1)': "TypeError",
    'hw.answer("long-delay", lambda sizes, x: "half")': "must give a number",
    'hw.answer("long-delay", lambda sizes, x: exit(1 / 0))': "ZeroDivisionError",
    'hw.answer("long-delay", lambda sizes, x: 1 / (x == 3))': "The example runs, but",
    'hw.answer("long-delay", lambda sizes, x: [0.123] * 50_000)': "too long to record",
}


@pytest.mark.long
@each_python
def test_a_slip_gets_one_sentence_and_run_all_goes_on(course, python):
    notebook = course.notebook(solved=False, after=[*SLIPS, "hw.summary()"])
    content = json.loads(run_all(notebook, course.folder, python))
    for cell, words in zip(content["cells"][-len(SLIPS) - 1 :], [*SLIPS.values(), "Not ready"], strict=True):
        assert words in shown(cell)
        assert len(cell["outputs"]) == 1
    assert "receipt" not in shown(cell_with(content, "90 s"))


def test_what_travels_is_python_3_10_and_is_folded_away(release):
    for folder in ("answers", "homework/portable"):
        for file in (ROOT / "mg1edu" / folder).glob("*.py"):
            tree = ast.parse(file.read_text(encoding="utf-8"), feature_version=(3, 10))
            imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
            names = {getattr(node, "module", node.names[0].name) for node in imports if not getattr(node, "level", 0)}
            assert {name.partition(".")[0] for name in names} <= {*sys.stdlib_module_names, "IPython"}
    (opening,) = [cell for cell in posted_notebook(release).cells if len(cell.source) > 3000]
    assert opening.metadata == {"jupyter": {"source_hidden": True}, "cellView": "form"}
    assert opening.source.startswith("# @title")
