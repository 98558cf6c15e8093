"""Programs on the page. Starting Python takes seconds, so the tests share two pages of cards: served, and a file."""

from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import urlsplit

import pytest
from axe import serious_faults
from playwright.sync_api import expect

from benchmarks.programs import page_of_cards, programs
from mg1edu.prose import to_inline_html
from mg1edu.publishing import runtime
from mg1edu.publishing.serve import listen

PROGRAMS = programs()
NAME = "lindley-program"
WAITS = PROGRAMS[NAME].variant(0)
RIGHT = WAITS.source()
# Fills and runs a card in one step, which is many times cheaper than typing and clicking.
TRY = """(card, code) => new Promise((done) => {
    const text = (part) => card.querySelector(part)?.textContent ?? "";
    card.querySelector("textarea").value = code;
    card.querySelector("form").requestSubmit();
    new MutationObserver((_, observer) => {
        const status = card.querySelector(".mg-feedback")?.dataset.status;
        if (!status) return;
        observer.disconnect();
        const said = card.querySelector(".mg-feedback").innerHTML;
        done({ status, said, remark: text(".mg-remark"), error: text("[aria-label=Error]"), printed: text("[aria-label=Printed]") });
    }).observe(card, { childList: true, subtree: true });
})"""  # noqa: E501


@contextmanager
def serving(server):
    with server:
        Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.fixture(scope="module")
def with_runtime(request):
    if not runtime.is_fetched():
        stop = pytest.fail if request.config.getoption("--require-browser") else pytest.skip
        stop(f"the page's Python has not been fetched. {runtime.HOW_TO_GET_IT}")


@pytest.fixture(scope="module")
def page(with_runtime, tmp_path_factory):
    return page_of_cards(tmp_path_factory.mktemp("programs"), list(PROGRAMS.values()))


@pytest.fixture(scope="module")
def tabs(browser, page):
    context, faults = browser.new_context(), []
    context.route(
        lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"),
        lambda route: (faults.append(route.request.url), route.abort()),
    )
    with serving(listen(page.parent, 0)) as base:
        opened = {"served": context.new_page(), "file": context.new_page()}
        for tab, address in zip(opened.values(), (f"{base}/{page.name}", page.as_uri()), strict=True):
            tab.on("pageerror", lambda error: faults.append(str(error)))
            tab.goto(address)
            tab.evaluate("mg1edu.python.limits.seconds = 120")  # a busy machine is slow
        yield opened
        context.close()
    assert not faults


@pytest.fixture(params=["served", "file"])
def tab(request, tabs):
    return tabs[request.param]


def attempt(tab, code, name=NAME):
    return tab.locator(f"#{name}").evaluate(TRY, code)


def acting_like(problem, function):
    """Code that gives this function's results. A mistake's own source may lean on its neighbours."""
    table = {repr(case): result for case, result in zip(problem.cases, problem.results(function), strict=True)}
    return f"from math import inf, nan\ndef {problem.answer.__name__}(*case):\n    return {table!r}[repr(case)]"


def test_every_solution_is_right_and_every_mistake_gets_the_notebooks_feedback(tab):
    for name, question in PROGRAMS.items():
        problem = question.variant(0)
        assert attempt(tab, problem.source(), name)["status"] == "right", name
        assert attempt(tab, problem.for_page()["code"], name)["status"] == "unanswered", name
        for mistake, advice in problem.mistakes:
            outcome = attempt(tab, acting_like(problem, mistake), name)
            as_html = tab.evaluate("html => mg1edu.element('p', { innerHTML: html }).innerHTML", to_inline_html(advice))
            assert (outcome["status"], outcome["remark"]) == ("wrong", problem.check(mistake).remark), name
            assert as_html in outcome["said"], name


def test_an_endless_loop_is_stopped_and_keeps_what_it_printed(tab):
    assert attempt(tab, RIGHT)["status"] == "right"
    tab.evaluate("mg1edu.python.limits.seconds = 2")
    outcome = attempt(tab, "def waits(a, s):\n    print('so far')\n    while True: pass")
    tab.evaluate("mg1edu.python.limits.seconds = 120")
    assert "stopped after 2 seconds" in outcome["said"]
    assert "waits([1, 2, 3], [4, 2, 1])" in outcome["remark"]
    assert "so far" in outcome["printed"]
    assert attempt(tab, RIGHT)["status"] == "right"


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("while True:\n    try: print('many ' * 50)\n    except BaseException: pass", "printed too much"),
        ("x = [0.0] * 10**8", "MB of memory"),
        ("x = []\nwhile True: x.append([0] * 10**5)", "MB of memory"),
    ],
)
def test_a_flood_and_a_huge_allocation_are_stopped(tab, code, words):
    outcome = attempt(tab, code)
    assert words in outcome["said"]
    assert len(outcome["printed"]) < 5100
    assert attempt(tab, RIGHT)["status"] == "right"


@pytest.mark.parametrize(
    ("code", "words", "error"),
    [
        ("x = list(range(10**12))", "MB of memory", "OverflowError"),
        ("def waits(a, s):\n    return waits(a, s)", "too deep", "Line 2, in waits"),
        ("import sys\nsys.setrecursionlimit(10**7)\ndef f(n): return max(map(f, [n]))\nf(0)", "too deep", ""),
        ("n = input('n? ')", "cannot ask for input", "Line 1"),
        ("import sys\ndef waits(a, s):\n    sys.exit(0)", "Use <code>return", "Line 3, in waits"),
        ("import os\nos._exit(0)", "Python itself stop", ""),
        ("def waits(a, s)\n    return a", "cannot read your code", "Line 1\n    def waits(a, s)\n"),
        ("import numpy as np", "only the standard library", "No module named 'numpy'"),
        ("def wait(a, s): return a", "no function called waits", ""),
        ("def waits(a, s):\n    return a[9]", "1]) raised IndexError", "Line 2, in waits\n    return a[9]\nIndex"),
    ],
)
def test_each_fault_is_named_and_the_next_try_works(tabs, code, words, error):
    outcome = attempt(tabs["file"], code)
    assert outcome["status"] == "malformed"
    assert words in outcome["said"]
    assert error in outcome["error"]
    assert len(outcome["error"].splitlines()) <= 4
    assert attempt(tabs["file"], RIGHT)["status"] == "right"


def test_a_script_that_ends_by_exiting_is_marked_and_an_edit_withdraws_the_tick(tabs):
    tab = tabs["file"]
    assert attempt(tab, f'{RIGHT}\nif __name__ == "__main__":\n    raise SystemExit(0)')["status"] == "right"
    tab.locator(f"#{NAME} textarea").fill("# something else")
    expect(tab.locator(f"#{NAME} .mg-feedback")).to_have_count(0)
    assert "told Python to exit" in attempt(tab, f"raise SystemExit\n{RIGHT}")["said"]


def test_pasted_tabs_and_no_break_spaces_become_spaces(tabs):
    box = tabs["file"].locator(f"#{NAME} textarea")
    box.fill("")
    paste = """(box, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }"""
    box.evaluate(paste, "if a:\r\n\tif b:\n  \t\tc =\u00a0'\t'\n\u00a0\u00a0\u00a0\u00a0d\u200b")
    expect(box).to_have_value("if a:\n    if b:\n        c = '\t'\n    d")


def test_one_try_leaves_nothing_to_the_next(tabs):
    tab = tabs["served"]
    assert attempt(tab, f"{RIGHT}\nimport math, copy\nmath.kept = waits\ncopy.deepcopy = list")["status"] == "right"
    assert "no function called waits" in attempt(tab, "pass")["remark"]
    assert "AttributeError" in attempt(tab, "import math\nwaits = math.kept")["error"]
    attempt(tab, "import builtins\nopen('kept.py', 'w').write('x = 1')\nbuiltins.max = min")
    assert "FileNotFoundError" in attempt(tab, "open('kept.py')")["error"]
    assert attempt(tab, RIGHT)["status"] == "right"
    assert len({attempt(tab, "import random\nprint(random.random())")["printed"] for _ in range(3)}) == 3


def test_printed_text_stays_text(tab):
    markup = "<img src=x><b>$x$"
    outcome = attempt(tab, f"print({markup!r}, end='')\ndef waits(a, s):\n    raise ValueError({markup!r})")
    assert outcome["printed"] == markup
    assert markup in outcome["remark"]
    assert markup in outcome["error"]
    expect(tab.locator(f"#{NAME} :is(img, b)")).to_have_count(0)


def test_the_readers_code_reaches_no_server(tab):
    asked = []

    class Listener(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with serving(ThreadingHTTPServer(("127.0.0.1", 0), Listener)) as address:
        code = f"""
from pyodide.ffi import to_js
run_js = lambda script: to_js([]).constructor.constructor(script)()
print(run_js("return 6 * 7"))
for script in ("import('{address}/a').catch(() => 0)", "new WebSocket('ws{address[4:]}/b')",
               "x = new XMLHttpRequest(); x.open('GET', '{address}/c', false); x.send()"):
    try: run_js(script)
    except Exception: pass
"""
        assert attempt(tab, code)["printed"] == "42\n"
        tab.evaluate("address => fetch(`${address}/from-the-page`, { mode: 'no-cors' }).then(() => 0)", address)
    assert asked == ["/from-the-page"]


def test_the_reader_can_stop_a_run_and_edit_during_one(tabs):
    card = tabs["file"].locator(f"#{NAME}")
    card.locator("textarea").fill("while True: pass")
    card.locator("textarea").press("Control+Enter")
    card.get_by_role("button", name="Stop").press("Enter")
    expect(card.locator(".mg-feedback")).to_contain_text("You stopped")
    expect(card.get_by_role("button", name="Run and check")).to_be_focused()
    card.locator("textarea").fill(RIGHT)
    card.locator("textarea").evaluate(
        "box => { box.form.requestSubmit(); box.value = 'newer'; box.dispatchEvent(new Event('input')) }"
    )
    expect(card.locator(".mg-feedback")).to_have_attribute("data-status", "right")
    assert card.evaluate("card => mg1edu.progress.of(card.id).answer") == "newer"


def test_an_exam_runs_the_code_but_gives_no_verdict(tabs):
    tab = tabs["served"]
    tab.evaluate(
        """problem => {
            const card = mg1edu.element("div", { id: "exam", ariaLabel: "Question 1" });
            const [keep, report] = [(code) => (card.dataset.kept = code), () => (card.dataset.reported = true)];
            card.append(...mg1edu.answerKinds.function.form({ card, problem, saved: "", keep, report, exam: true }));
            document.body.append(card);
        }""",
        WAITS.for_page(),
    )
    card, code = tab.locator("#exam"), "def waits(a, s):\n    print('hello')\n    return a"
    card.locator("textarea").fill(code)
    card.get_by_role("button", name="Run").click()
    expect(card.locator(".mg-feedback")).to_have_text("waits([1, 2, 3], [4, 2, 1]) gave [1, 2, 3].")
    expect(card.locator("samp")).to_have_text("hello")
    assert card.evaluate("card => ({ ...card.dataset })") == {"kept": code}
    marks = tab.evaluate(
        "([problem, codes]) => Promise.all(codes.map((code) => mg1edu.answerKinds.function.mark(problem, code)))",
        [WAITS.for_page(), [code, RIGHT, "", "1 +"]],
    )
    assert [mark["status"] for mark in marks] == ["wrong", "right", "unanswered", "malformed"]


def test_the_editor_indents_undoes_resets_and_lets_go_and_costs_nothing(new_tab, page):
    tab, asked = new_tab(), []
    tab.on("request", lambda request: asked.append(request.url))
    tab.goto(page.as_uri())
    card, keys = tab.locator(f"#{NAME}"), tab.keyboard
    box = card.locator("textarea")
    box.fill("")
    keys.type("if a:  # b\nc = ':'\nreturn c\nd")
    typed = "if a:  # b\n    c = ':'\n    return c\nd"
    expect(box).to_have_value(typed)
    keys.press("Control+a")
    keys.press("Tab")
    expect(box).to_have_value("    " + typed.replace("\n", "\n    "))
    keys.press("Control+z")
    expect(box).to_have_value(typed)
    keys.press("Control+a")
    keys.press("Shift+Tab")
    flat = typed.replace("    ", "")
    expect(box).to_have_value(flat)
    keys.press("Escape")
    keys.press("Tab")
    expect(card.get_by_role("button", name="Run and check")).to_be_focused()

    tab.reload()
    expect(box).to_have_value(flat)
    card.get_by_role("button", name="Reset").click()
    expect(box).to_have_value(WAITS.for_page()["code"])
    card.get_by_role("button", name="Undo reset").click()
    expect(box).to_have_value(flat)
    tab.emulate_media(media="print")
    assert flat in card.inner_text()
    assert not tab.workers
    assert not [address for address in asked if "/python/" in address]


def test_without_the_runtime_the_card_says_how_to_get_it(new_tab, tmp_path, monkeypatch):
    monkeypatch.setenv(runtime.FOLDER_VARIABLE, str(tmp_path))
    tab = new_tab()
    tab.goto(page_of_cards(tmp_path, [PROGRAMS[NAME]]).as_uri())
    expect(tab.locator(f"#{NAME}")).to_contain_text("python3 run.py runtime")
    before = tab.evaluate("JSON.stringify(localStorage)")
    assert "built without its Python" in attempt(tab, RIGHT)["said"]
    assert tab.evaluate("JSON.stringify(localStorage)") == before


def test_a_program_in_the_book(with_runtime, visit):
    tab = visit("02-residual-time")
    tab.evaluate("mg1edu.python.limits.seconds = 120")
    card, code = (
        tab.locator("#residual-program"),
        "def residual_at(t, starts, sizes):\n    print('$t$')\n    return 1 / 0",
    )
    assert attempt(tab, code, "residual-program")["printed"].endswith("$t$\n")
    assert not serious_faults(tab, "#residual-program")
    assert attempt(tab, PROGRAMS["residual-program"].variant(0).source(), "residual-program")["status"] == "right"
    expect(card.locator(".mg-title")).to_contain_text("Solved unaided")
    notice = tab.request.get(card.get_by_role("link", name="Pyodide").get_attribute("href"))
    assert "Mozilla Public License 2.0" in notice.text()
