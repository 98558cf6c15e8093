"""What a right answer is worth, and carrying progress between devices."""

import json

import pytest
from bare import DAY, FORMATS, answer, bare_page, press, store, stored
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from support import BANK

from mg1edu.questions import Number, Proof, Question
from mg1edu.questions.card import Card

UNAIDED, HINTED, SEEN = "● Solved unaided", "◐ Solved with hints", "○ Solution seen"
TIMES = [problem.answer for problem in BANK["time-left"].pool()]
CHOICE = BANK["triangles"].variant(0)
WRONG = [letter for letter in CHOICE.letters if letter != CHOICE.right_letter]
FORMULA = BANK["erlang-residual"].variant(0).answer
ON_PAPER = Question("on-paper", "No steps", "hard", lambda pick: Proof(statement="Show it.", hints=[], solution="So."))
FORMAT_2 = (FORMATS / "progress-2.json").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def address(site, tmp_path_factory):
    questions = [BANK["time-left"], BANK["triangles"], BANK["erlang-residual"], BANK["bus-stop"], ON_PAPER]
    body = "".join(Card(question).html() for question in questions)
    return bare_page(site, "02-residual-time", body, tmp_path_factory.mktemp("bare") / "chapter.html")


@pytest.fixture
def tab(new_tab, address):
    page = new_tab()
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(address)
    return page


def play(tab, name, steps):
    card = tab.locator(f"#{name}")
    for step in steps:
        if step == "reload":
            tab.reload()
        elif step == "two days":
            tab.evaluate("later => (sessionStorage.later = later)", 2 * DAY)
            tab.reload()
        elif step == "again":
            press(tab, "Start this chapter again")
        elif step in ("Hint", "Solution", "Hide solution", "New numbers"):
            press(card, step)
        else:
            answer(card, step)
    return card


STORIES = [
    ("time-left", [TIMES[0], "Hint", "Solution", 1, TIMES[0], "reload"], UNAIDED),
    ("time-left", ["1,234", "", 123456, TIMES[0]], UNAIDED),  # none of these is told what the mistake was
    ("time-left", [4.5, TIMES[0]], HINTED),
    ("time-left", ["Hint", TIMES[0], "Solution"], HINTED),
    ("time-left", ["Solution", "Hide solution", "reload", TIMES[0]], SEEN),
    ("time-left", ["Solution", *["New numbers"] * len(TIMES), TIMES[0]], SEEN),
    ("time-left", ["Solution", TIMES[0], "two days", TIMES[0], *["New numbers"] * len(TIMES), TIMES[0]], SEEN),
    ("time-left", ["Solution", "again", TIMES[0]], SEEN),
    ("time-left", ["Solution", TIMES[0], "New numbers", TIMES[1]], UNAIDED),
    ("time-left", [TIMES[0], "again"], ""),
    ("time-left", [TIMES[0], "again", TIMES[0]], UNAIDED),
    ("triangles", [CHOICE.right_letter, *WRONG], UNAIDED),
    ("triangles", [WRONG[0], WRONG[0], CHOICE.right_letter], HINTED),
    ("triangles", [WRONG[0], "reload", WRONG[1], CHOICE.right_letter], SEEN),
    ("triangles", ["Solution", "New numbers", BANK["triangles"].pool()[1].right_letter], SEEN),
    ("erlang-residual", ["Solution", FORMULA, "again", FORMULA], SEEN),
    ("erlang-residual", ["Solution", FORMULA, "two days", "again", FORMULA], UNAIDED),
]


def test_what_a_right_answer_is_worth(tab):
    for name, steps, standing in STORIES:
        assert play(tab, name, steps).locator(".mg-standing").text_content() == standing, steps
        tab.evaluate("localStorage.clear(), sessionStorage.clear()")
        tab.reload()


def test_the_tally_names_each_standing_and_is_ticked_only_when_complete(tab):
    play(tab, "time-left", ["Solution", TIMES[0]])
    expect(tab.locator("#time-left .mg-worth")).to_contain_text("answer it with new numbers")
    play(tab, "triangles", [CHOICE.right_letter])
    card = play(tab, "erlang-residual", ["Hint", FORMULA, "Solution"])
    expect(card.locator(".mg-worth")).to_contain_text("This counts as solved with hints")
    play(tab, "bus-stop", [BANK["bus-stop"].variant(0).answer])
    tab.get_by_label("I have done this one").check()
    expect(tab.locator("#on-paper .mg-standing")).to_have_text("◇ Ticked by you")
    words = "(2 unaided · 1 with hints · 1 ticked or done earlier · 1 solution seen)"
    expect(tab.locator(".mg-tally")).to_have_text(f"4/5 {words}")
    expect(tab.locator(".mg-progress p").first).to_have_text(
        f"You have solved 4 of the 5 questions on this page {words}."
    )
    play(tab, "time-left", ["New numbers", TIMES[1]])
    expect(tab.locator(".mg-tally")).to_contain_text("5/5 ✓")


@pytest.fixture
def load(tab, tmp_path):
    """Loads a file with this content, and gives what the reader is told."""
    return lambda content: load_file(tab, content, tmp_path / "mine &amp; yours.json")


def load_file(tab, content, file):
    told = tab.locator(".mg-file-status")
    told.evaluate("node => node.replaceChildren()")
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    tab.locator("[type=file]").set_input_files(file)
    expect(told).to_contain_text(file.name)
    return told.text_content()


def test_a_saved_file_adds_to_another_device_and_both_answers_are_kept(tab, load):
    play(tab, "time-left", [TIMES[0]])
    play(tab, "bus-stop", ["<b>laptop</b>"])
    with tab.expect_download() as download:
        press(tab, "Save progress")
    saved = download.value.path().read_bytes()
    tab.evaluate("localStorage.clear()")
    card = play(tab, "bus-stop", ["reload", "New numbers", "phone"])
    play(tab, "triangles", [CHOICE.right_letter])
    assert "added to 2" in load(saved)
    expect(tab.locator("#time-left input")).to_have_value(str(TIMES[0]))
    expect(tab.locator(".mg-tally")).to_have_text("2/5 (2 unaided)")
    assert "here already" in load(saved)
    card.locator("summary").click()
    expect(card.locator("pre")).to_have_text("<b>laptop</b>")
    press(card, "Use this one")
    expect(card.locator("input")).to_have_value("<b>laptop</b>")
    assert stored(tab)["questions"]["bus-stop"]["others"] == [{"variant": 1, "answer": "phone"}]
    card.locator("summary").click()
    press(card, "Discard it")
    expect(card.locator("summary")).to_have_count(0)


def test_a_stale_tab_does_not_write_over_an_answer_that_it_never_showed(tab, new_tab, address):
    other = new_tab()
    other.goto(address)
    play(other, "bus-stop", ["11"])
    tab.wait_for_function("mg1edu.progress.of('bus-stop').answer")
    play(tab, "bus-stop", ["12", "13"])
    record = stored(tab)["questions"]["bus-stop"]
    assert (record["answer"], record["others"]) == ("13", [{"variant": 0, "answer": "11"}])
    expect(tab.locator("#bus-stop .mg-others pre")).to_have_text("11")


def test_a_hint_in_a_stale_tab_counts_and_leaves_the_newer_answer_in_place(tab, new_tab, address):
    other = new_tab()
    other.goto(address)
    play(other, "bus-stop", ["123456"])
    tab.wait_for_function("mg1edu.progress.of('bus-stop').answer")
    card = play(tab, "bus-stop", ["Hint", "reload"])
    expect(card.locator("input")).to_have_value("123456")
    answer(card, BANK["bus-stop"].variant(0).answer)
    expect(card.locator(".mg-standing")).to_have_text(HINTED)


def test_new_numbers_pass_over_those_that_the_open_solution_would_answer(new_tab, site, tmp_path):
    def make(pick):
        minutes = pick(60, 120, 180)
        return Number(statement=f"{minutes} min?", answer=max(minutes, 120), hints=[], solution="So.")

    question = Question("twins", "Twins", "routine", make)
    question.pool = lambda: [make(lambda *options, n=n: options[n]) for n in range(3)]
    tab = new_tab()
    tab.goto(bare_page(site, "02-residual-time", Card(question).html(), tmp_path / "twins.html"))
    card = play(tab, "twins", ["Solution", "New numbers"])
    expect(card.locator(".mg-statement")).to_have_text("180 min?")


def test_a_verdict_does_not_stand_beside_another_answer(tab):
    card = play(tab, "time-left", [4.5])
    card.locator("input").fill("4.")
    expect(card.locator(".mg-feedback")).to_have_count(1)  # advice is there to be worked from
    answer(card, TIMES[0])
    card.locator("input").fill("99")
    play(tab, "triangles", [CHOICE.right_letter]).locator(f"[value={WRONG[0]}]").check()
    expect(tab.locator(".mg-feedback")).to_have_count(0)


def test_each_format_opens_whole_from_storage_and_from_a_file_in_any_unicode(tab, load):
    for name in ("progress-1.json", "progress-1-whole.json", "progress-2.json"):
        text = (FORMATS / name).read_text(encoding="utf-8")
        given_records = json.loads(text)["questions"]
        store(tab, text)
        assert (stored(tab)["version"], stored(tab)["questions"]) == (2, given_records)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            tab.evaluate("localStorage.clear()")
            assert load(text.encode(encoding)).startswith("Loaded")
            for question, record in given_records.items():
                kept = {"solved": False} | stored(tab)["questions"][question]
                assert record.items() <= kept.items()
                assert kept.get("best") == record.get("best")


def with_record(record):
    return json.dumps({"format": "mg1edu progress", "version": 2, "questions": {"a": record}, "pages": {}})


def test_a_bad_file_is_refused_with_its_cause_and_changes_nothing(tab, load):
    play(tab, "time-left", [TIMES[0]])
    before = stored(tab)
    for content, cause in [
        (" \n", "empty"),
        (FORMAT_2[:-40], "cut short"),
        (b"\x89PNG\r\n\x1a\n", "not text"),
        (FORMAT_2.encode("cp1252"), "not text"),
        ("student,mark\n", "not progress"),
        ("null", "not progress"),
        ("[" * 100_000, "not progress"),
        ((FORMATS / "release-1.json").read_text(encoding="utf-8"), "not progress"),
        (FORMAT_2.replace('"version": 2', '"version": 3'), "newer edition"),
        (FORMAT_2.replace('"pages"', '"leaves"'), "pages are missing"),
        (with_record([]), "question “a”"),
        (with_record({"variant": -1}), "the “variant” of question “a”"),
        (with_record({"best": "<img src=x>"}), "the “best”"),
        (with_record({"__proto__": {"solved": True}}), "the “__proto__”"),
        (with_record({"answer": "x" * 6_000_000}), "storage is full"),
        (" " * 10_000_001, "over 10 MB"),
    ]:
        told = load(content)
        assert "was not loaded" in told, cause
        assert cause in told
        assert stored(tab) == tab.evaluate("JSON.parse(JSON.stringify(mg1edu.progress.store.load()))") == before


def test_an_id_such_as_proto_is_only_a_name(tab, load):
    load('{"version": 1, "questions": {"__proto__": {"solved": true}}, "pages": {"__proto__": ["constructor"]}}')
    tab.reload()
    assert '"__proto__":{"at":0,"solved":true' in tab.evaluate("localStorage['mg1edu.progress']")
    assert tab.evaluate("[({}).solved, mg1edu.progress.tally(['constructor', 'time-left']).solved]") == [None, 0]


def test_full_storage_is_told_at_the_question_and_saving_resumes(tab):
    tab.evaluate("""() => {
        for (let size = 1 << 23, n = 0; size; ) try { localStorage.setItem(n++, "x".repeat(size)) } catch { size >>= 1 }
    }""")
    card = play(tab, "time-left", [TIMES[0]])
    expect(card.locator(".mg-worth")).to_contain_text("storage is full")
    tab.evaluate("localStorage.clear()")
    play(tab, "bus-stop", ["1"])
    expect(card.locator(".mg-worth")).to_have_text("")
    assert stored(tab)["questions"]["time-left"]["best"] == "unaided"


small = st.integers(0, 3)
texts = st.sampled_from(["", "6.5", "def f():\n    return 1", "def f():\n    return 2"])
OLD_FIELDS = {"answer": texts | st.none(), "variant": small, "hints": small, "solved": st.booleans()}
NEW_FIELDS = {
    "since": small,
    "right": st.sampled_from([False, "none", "hint"]),
    "others": st.lists(st.fixed_dictionaries({"variant": small, "answer": texts}), max_size=2),
    "best": st.sampled_from(["seen", "hinted", "unaided"]),
    "missed": small,
    "passed": small,
    "shown": st.dictionaries(st.sampled_from(["0 hint", "0 solution", "1 numbers"]), small),
}
records = st.fixed_dictionaries({}, optional=OLD_FIELDS) | st.fixed_dictionaries(
    {"at": small}, optional=OLD_FIELDS | NEW_FIELDS
)
devices = st.fixed_dictionaries(
    {
        "version": st.just(2),
        "questions": st.fixed_dictionaries({"a": records}, optional={"b": records, "__proto__": records}),
        "pages": st.dictionaries(st.sampled_from(["1.html", "2.html"]), st.lists(st.sampled_from("abc"))),
    }
)
MERGES = """(text) => {
    const { read, merge } = mg1edu.progressFormat;
    const [a, b, c] = JSON.parse(text).map((value) => read(value).data);
    const all = merge(merge(a, b), c);
    const reread = read(JSON.parse(JSON.stringify(all)));
    const ways = [all, merge(a, merge(b, c)), merge(merge(c, a), b), merge(all, a), merge(all, all), reread.data];
    return [reread.faults, ways.map((way) => JSON.stringify(way))];
}"""


def work_in(record):
    answers = {(each.get("variant", 0), each.get("answer")) for each in [record, *record.get("others", [])]}
    rank = [None, "seen", "hinted", "unaided"].index(record.get("best"))
    marks = {*range(rank), *record.get("shown", {}), *(["solved"] if record.get("solved") else [])}
    return {(variant, text) for variant, text in answers if text} | marks


@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(three=st.tuples(devices, devices, devices))
def test_merging_loses_nothing_invents_no_mark_and_ignores_order_and_repeats(tab, three):
    faults, ways = tab.evaluate(MERGES, json.dumps(three))
    assert faults == []
    assert len(set(ways)) == 1
    merged = json.loads(ways[0])
    for device in three:
        assert all(
            work_in(record) <= work_in(merged["questions"][name]) for name, record in device["questions"].items()
        )
        assert all(set(ids) <= set(merged["pages"][page]) for page, ids in device["pages"].items())
    for name, record in merged["questions"].items():
        assert record.get("best") in [device["questions"].get(name, {}).get("best") for device in three]
