"""The drawn queue in a reader's hands. Every page here is opened from a file."""

from itertools import combinations
from pathlib import Path

import pytest
from axe import serious_faults
from playwright.sync_api import expect

from benchmarks.bare_page import bare_page
from mg1edu import drawn
from mg1edu.publishing.decks import _copy_scripts, _render
from mg1edu.slides.deck import Slide

SCENES = [getattr(drawn, name)() for name in drawn.__all__ if name not in ("Scene", "your_queue")]
PHONE = {"width": 390, "height": 700}
CLOCK = "card => card.player.scene.run.now"
PRESENT = "card => card.player.scene.lane.queue.present.length"
FRAMES = "async () => { for (let i = 0; i < 5; i++) await new Promise(requestAnimationFrame) }"
# The words of each card's latest drawing, and their boxes, as it opens, later, settled, disturbed and overloaded.
LETTERING = """(card) => {
    const { player } = card, { context, canvas } = player.pen, drawings = [];
    let words = [];
    context.clearRect = (...box) => ((words = []), CanvasRenderingContext2D.prototype.clearRect.apply(context, box));
    context.fillText = (text, x, y) => words.push([text, x, y - 5, x + context.measureText(text).width, y + 5]);
    const look = (seconds) => (player.advance(seconds), drawings.push(words));
    look(0), look(0.2);
    if (!player.Kind.takesTurns) {
        player.settings.speed = 1000;
        look(1);
        player.scene.add(), look(0);
        player.scene.change("load", 1.3), look(0.6);
    }
    return [drawings, canvas.clientWidth, canvas.clientHeight, parseFloat(context.font.match(/[\\d.]+px/))];
}"""
INK = """(card) => {
    const { context, canvas } = card.player.pen;
    const { data } = context.getImageData(0, 0, canvas.width / 4, 16);
    return Math.max(...data.filter((_, i) => i % 4 === 0 && data[i + 3] > 200));
}"""


@pytest.fixture
def show(new_tab, tmp_path):
    def open_page(*scenes, **options):
        tab = new_tab(**options)
        tab.goto(bare_page(tmp_path, *scenes))
        return tab, tab.locator(".mg-drawn").first

    return open_page


def lettering_faults(card):
    """Words that leave the picture, cover each other or are no words. A customer's own mark goes with them."""
    drawings, width, height, size = card.evaluate(LETTERING)
    faults = []
    for drawing in drawings:
        words = [word for word in drawing if len(word[0]) > 2]
        assert len(words) >= 4
        faults += [w[0] for w in words if w[1] < 0 or w[2] < 0 or w[3] > width + 1 or w[4] > height]
        faults += [w[0] for w in drawing if any(bad in w[0] for bad in ("NaN", "null", "undefined", "Infinity"))]
        for a, b in combinations(words, 2):
            if a[1] < b[3] and b[1] < a[3] and a[2] < b[4] and b[2] < a[4]:
                faults.append(f"{a[0]} covers {b[0]}")
    unlimited = card.evaluate("card => card.player.scene.lane.queue.capacity === Infinity")
    if len(drawings) > 2 and any("no formula" in word[0] for word in drawings[-1]) != unlimited:
        faults.append("overload is not explained" if unlimited else "a finite room has lost its formula")
    return faults, size


@pytest.mark.parametrize("viewport", [PHONE, {"width": 800, "height": 700}], ids=["phone", "desk"])
def test_every_scene_is_legible_described_and_fits_on_the_screen_with_its_controls(show, viewport):
    tab, _ = show(*SCENES, viewport=viewport, color_scheme="dark", reduced_motion="reduce")
    assert tab.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    for card, scene in zip(tab.locator(".mg-drawn").all(), SCENES, strict=True):
        expect(card.get_by_role("img")).to_have_accessible_name(scene.description)
        assert card.bounding_box()["height"] < viewport["height"] - 50
        assert lettering_faults(card)[0] == [], scene
        assert len(card.locator(".mg-summary").text_content().split()) > 12
    assert serious_faults(tab) == []


def test_a_bar_far_above_its_formula_keeps_its_proportion(show):
    _, card = show(drawn.snapshots(), reduced_motion="reduce")
    heights = card.evaluate("""({ player: { pen } }) => {
        const heights = [], bars = { label: "", measured: [0.25, 0.75], formula: [0.3, 0.3], colour: "waiting" };
        pen.rect = (x, y, w, h) => heights.push(h);
        mg1edu.drawn["drawing/charts.js"].drawBars(pen, pen.box, bars);
        return heights;
    }""")
    assert heights[1] == pytest.approx(3 * heights[0])


def test_those_who_leave_cover_neither_the_desk_nor_the_line(show):
    _, card = show(drawn.race())
    gaps = card.evaluate("""({ player }) => Array.from({ length: 60 }, () => {
        player.advance(0.05);
        return player.scene.stages.flatMap(({ figures, desk }) =>
            [...figures.values()].filter(({ customer }) => customer.departure).map(({ x, w }) => x - w / 2 - desk));
    }).flat()""")
    assert min(gaps) > 42  # the desk's width


def test_when_the_game_stops_the_job_in_service_stands_at_the_desk(show):
    _, card = show(drawn.scheduler())
    for _ in range(3):
        places = card.evaluate("""({ player }) => {
            player.advance(6);
            const { figures, lane } = player.scene.stages[1];
            return lane.queue.present.map(({ id }) => figures.get(id).x);
        }""")
        assert places[0] == max(places)


def test_those_who_are_lost_stay_outside_the_door_and_the_rest_go_in(show):
    _, card = show(drawn.finite_room(scv=2), reduced_motion="reduce")
    card.get_by_role("slider", name="Room K").press("ArrowLeft")
    expect(card.locator(".mg-summary")).to_contain_text("Room for 3")
    figures = card.evaluate("""({ player }) => (player.advance(20), Array.from({ length: 40 }, () => {
        player.advance(0.5);
        const [{ figures, door, lane }] = player.scene.stages;
        return [...figures.values()].map((f) => [f.x > door, lane.queue.present.includes(f.customer), f.colour]);
    }).flat())""")
    assert all(inside == present for inside, present, _ in figures)
    assert {colour for inside, _, colour in figures if not inside} == {"faint", "waiting"}


def test_in_a_shared_line_each_customer_in_service_keeps_a_desk_of_their_own(show):
    _, card = show(drawn.shared_line(), reduced_motion="reduce")
    moments = card.evaluate("""({ player }) => Array.from({ length: 60 }, () => {
        player.step();
        const figures = [...player.scene.stages[4].figures.values()];
        return figures.filter(({ colour }) => colour === "serving").map(({ customer, lift }) => [customer.id, lift]);
    })""")
    assert all(len({desk for _, desk in served}) == len(served) for served in moments)
    seats = {(who, desk) for served in moments for who, desk in served}
    assert len(seats) == len({who for who, _ in seats}) > 10
    assert len({desk for _, desk in seats}) == 4


def test_by_keyboard_alone(show):
    tab, card = show(drawn.one_queue())
    tab.evaluate("window.heard = []; document.addEventListener('keydown', (event) => heard.push(event.key))")
    summary = card.locator(".mg-summary")

    def use(role, name, *keys):
        tab.keyboard.press("Tab")
        expect(card.get_by_role(role, name=name)).to_be_focused()
        assert tab.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
        for key in keys:
            tab.keyboard.press(key)

    expect(summary).to_have_attribute("aria-live", "off")
    use("button", "Pause", "Space")
    expect(summary).to_have_attribute("aria-live", "polite")
    before = card.evaluate(PRESENT)
    use("button", "Step", "Enter")
    assert abs(card.evaluate(PRESENT) - before) == 1
    use("button", "Run again", "Enter")
    assert card.evaluate(CLOCK) == 0
    use("button", "Add a customer", "Enter", "Enter")
    expect(summary).to_contain_text("2 present")
    expect(card.get_by_role("status")).to_contain_text("start afresh")
    use("slider", "Load", "ArrowRight")
    expect(summary).to_contain_text("formula's 17.1 min")  # 4 × 0.81 / 0.19
    tab.keyboard.press("End")
    expect(card.get_by_role("status")).to_contain_text("there is no formula")
    tab.keyboard.press("Home")
    use("slider", "Variability", "Home")
    expect(summary).to_contain_text("formula's 0.222 min")  # half of 4 × 0.1 / 0.9
    use("slider", "Speed", "End")
    expect(card.get_by_role("slider", name="Speed")).to_have_attribute("aria-valuetext", "10,000×")
    assert set(tab.evaluate("heard")) == {"Tab"}  # or the book would turn the page


def test_by_touch(show):
    scenes = drawn.one_queue(), drawn.sawtooth(), drawn.scheduler()
    tab, _ = show(*scenes, viewport=PHONE, has_touch=True, reduced_motion="reduce")
    queue, sawtooth, game = tab.locator(".mg-drawn").all()
    before = queue.evaluate(PRESENT)
    queue.get_by_role("img").tap()
    queue.get_by_role("button", name="Add a customer").tap()
    assert queue.evaluate(PRESENT) == before + 2
    queue.get_by_role("slider", name="Load").tap(position={"x": 95, "y": 14})
    expect(queue.get_by_role("status")).to_contain_text("Overloaded")

    sawtooth.get_by_role("img").tap(position={"x": 330, "y": 200})  # at "now", during a long job
    left = sawtooth.evaluate("card => card.player.scene.lane.queue.residual")
    expect(sawtooth.locator(".mg-summary")).to_contain_text(f"finds {left:.3g} min left of a job of 11 min")

    expect(game.get_by_role("button", name="Serve F")).to_be_disabled()
    x, y = game.evaluate("({ player: { scene: { stages: [s] } } }) => [s.figures.get(1).x, s.floor - 15]")
    game.get_by_role("img").tap(position={"x": x, "y": y})
    expect(game.locator(".mg-summary")).to_contain_text("C has")  # it has run on to the next choice
    assert game.evaluate("card => card.player.scene.lane.queue.present.find((job) => job.id === 0).left") > 3.9


def test_a_paused_picture_follows_the_theme_and_prints_dark_on_white(show):
    tab, card = show(drawn.two_clerks(), reduced_motion="reduce")
    assert card.evaluate(INK) < 60
    for media, is_light in (("screen", True), ("print", False)):
        tab.emulate_media(color_scheme="dark", media=media)
        tab.wait_for_function(f"(card) => (({INK})(card) > 180) === {str(is_light).lower()}", arg=card.element_handle())


def test_with_reduced_motion_nothing_moves_until_it_is_asked_to(show):
    tab, card = show(drawn.two_clerks(), reduced_motion="reduce")
    picture = "card => card.querySelector('canvas').toDataURL()"
    for _ in range(2):
        before = card.evaluate(picture)
        tab.evaluate(FRAMES)
        assert card.evaluate(picture) == before
        card.get_by_role("button", name="Step").click()
        assert card.evaluate(picture) != before
    start = card.evaluate(CLOCK)
    card.get_by_role("button", name="Play").click()
    tab.wait_for_function(f"(card) => ({CLOCK})(card) > {start}", arg=card.element_handle())


def test_it_runs_by_itself_and_asks_for_no_frame_when_off_screen(show):
    tab, card = show(drawn.one_queue())
    tab.add_style_tag(content="main { padding-bottom: 3000px }")
    for scroll in (2000, 0):
        start = card.evaluate(CLOCK)
        tab.evaluate(f"scrollTo(0, {scroll})")
        tab.evaluate(FRAMES)
        asked = tab.evaluate("""async () => {
            const real = requestAnimationFrame.bind(window);
            let asked = 0;
            window.requestAnimationFrame = (call) => (asked++, real(call));
            for (let i = 0; i < 5; i++) await new Promise(real);
            return asked;
        }""")
        assert (asked == 0) == bool(scroll)
    assert card.evaluate(CLOCK) > start


def test_it_waits_while_a_prediction_covers_it(show):
    tab, card = show(drawn.one_queue())
    start = card.evaluate(f"(card) => (card.parentNode.classList.add('mg-covered'), ({CLOCK})(card))")
    tab.evaluate(FRAMES)
    assert card.evaluate(CLOCK) == start
    card.evaluate("card => card.parentNode.classList.remove('mg-covered')")
    tab.wait_for_function(f"(card) => ({CLOCK})(card) > {start}", arg=card.element_handle())


def test_advancing_time_gives_the_same_picture_every_time(show):
    tab, _ = show(drawn.tagged_customer(), drawn.tagged_customer(), drawn.tagged_customer(seed=2))
    replay = """(cards) => cards.map(({ player }) => {
        player.again();
        player.advance(4);
        return player.summary.textContent + player.scene.run.now;
    })"""
    first, twin, other = tab.locator(".mg-drawn").evaluate_all(replay)
    assert first == twin != other


def test_on_a_slide_every_scene_fits_reads_and_runs_only_while_it_is_shown(new_tab, tmp_path):
    _copy_scripts(tmp_path / "_static")
    slides = [Slide([f"<h2>{scene.title}</h2>{scene.html()}"]) for scene in SCENES]
    (tmp_path / "deck.html").write_text(_render("deck.html", title="Scenes", slides=slides), encoding="utf-8")
    tab = new_tab(viewport={"width": 1024, "height": 768})
    tab.goto((tmp_path / "deck.html").as_uri())
    tab.wait_for_function("window.Reveal?.isReady()")
    cards = tab.locator(".mg-drawn").all()
    shown, hidden = (card.evaluate(CLOCK) for card in cards[:2])
    tab.wait_for_function(f"(card) => ({CLOCK})(card) > {shown}", arg=cards[0].element_handle())
    assert cards[1].evaluate(CLOCK) == hidden

    cards[0].get_by_role("button", name="Pause").press("Space")
    cards[0].get_by_role("slider", name="Load").press("ArrowRight")
    assert tab.evaluate("Reveal.getIndices().h") == 0
    tab.keyboard.press("PageDown")  # a presenter's remote
    assert tab.evaluate("Reveal.getIndices().h") == 1

    slide_faults = (Path(__file__).parent / "slide_faults.js").read_text(encoding="utf-8")
    for number, card in enumerate(cards):
        assert tab.evaluate(slide_faults, [number, 1 / 42]) == []
        tab.evaluate(FRAMES)
        box = card.bounding_box()
        assert box["y"] + box["height"] <= (768 + 576) / 2
        faults, size = lettering_faults(card)
        assert faults == [], SCENES[number]
        assert size * tab.evaluate("Reveal.getScale()") >= 18
