"""Explorers and questions in a real JupyterLab, started by `mg1edu lab`."""

from playwright.sync_api import expect

from benchmarks.driving import jupyter_lab, run_notebook


def test_sliders_redraw_their_own_explorer_and_answers_are_marked(new_tab, site, tmp_path):
    cells = [
        "from mg1edu import drawn, explorers\nfrom mg1edu.questions import ask\nshared = explorers.training()",
        "shared",
        "shared",
        'ask("erlang-residual")',
        "drawn.two_clerks()",
        "drawn.your_queue()",
    ]
    with jupyter_lab(site, tmp_path, {"trial.ipynb": cells}) as address_of:
        tab = new_tab(viewport={"width": 1300, "height": 4200})
        run_notebook(tab, address_of("trial.ipynb"))
        expect(tab.locator(".mg-explorer .scatterlayer .point")).to_have_count(4, timeout=90_000)
        moved, other = tab.locator(".mg-explorer").all()
        dots = [explorer.locator(".scatterlayer .point").last for explorer in (moved, other)]
        before = [dot.get_attribute("transform") for dot in dots]

        moved.locator(".noUi-handle").first.press("ArrowLeft")
        expect(dots[0]).not_to_have_attribute("transform", before[0])
        expect(moved).not_to_contain_text("8.625")
        expect(dots[1]).to_have_attribute("transform", before[1])
        expect(other).to_contain_text("8.625")

        card = tab.locator(".mg-question")
        for typed, words in (("m/2", "only for a constant"), ("m(k+1)/(2k)", "Right")):
            card.locator("input").fill(typed)
            card.locator("input").press("Enter")
            expect(card.locator(".mg-feedback")).to_contain_text(words)
        expect(card.locator("mjx-container").first).to_be_visible()
        poke_the_drawn_queues(tab)
        tab.close()


def poke_the_drawn_queues(tab):
    expect(tab.locator(".mg-drawn canvas")).to_have_count(2, timeout=90_000)
    clerks, form = tab.locator(".mg-drawn").all()
    clerks.scroll_into_view_if_needed()
    summary = clerks.locator(".mg-summary")
    expect(summary).not_to_have_text(summary.text_content())  # it runs
    assert clerks.get_by_role("img").bounding_box()["height"] > 200
    clerks.get_by_role("button", name="Pause").press("Enter")
    clerks.get_by_role("slider", name="Variability").press("Home")
    expect(summary).not_to_contain_text("formula's 10 min")
    clerks.get_by_role("slider", name="Variability").press("ArrowUp")  # which would select the cell above
    expect(clerks.get_by_role("slider", name="Variability")).not_to_have_value("0")
    expect(clerks.get_by_role("button", name="Play")).to_be_visible()

    address, cells = tab.url, tab.locator(".jp-Cell").count()
    form.get_by_label("Standard deviation").fill("")
    form.get_by_label("Standard deviation").press_sequentially("4ab")  # a and b are shortcuts that add a cell
    form.get_by_label("Standard deviation").fill("4")
    expect(form.locator(".mg-verdict")).to_contain_text("waits 16 on average")
    assert (tab.url, tab.locator(".jp-Cell").count()) == (address, cells)


def test_a_lecture_runs_in_the_lab_and_its_poll_waits_for_a_click(new_tab, site, tmp_path):
    with jupyter_lab(site, tmp_path, {}) as address_of:
        tab = new_tab(viewport={"width": 1300, "height": 9000})
        run_notebook(tab, address_of("notebooks/09-vacations.ipynb"))
        expect(tab.locator(".mg-poll")).to_have_count(3, timeout=90_000)
        expect(tab.locator(".mg-explorer .scatterlayer .point")).to_have_count(1, timeout=90_000)
        expect(tab.locator(".mg-result mjx-container").first).to_be_visible()
        poll = tab.locator(".mg-poll").first
        expect(poll.get_by_text("✓ Right")).to_be_hidden()
        poll.locator("summary").click()
        expect(poll.get_by_text("✓ Right")).to_be_visible()
        tab.close()
