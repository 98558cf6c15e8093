"""Explorers and questions in a real JupyterLab, started by `mg1edu lab`."""

from playwright.sync_api import expect

from benchmarks.driving import jupyter_lab, run_notebook


def test_sliders_redraw_their_own_explorer_and_answers_are_marked(new_tab, site, tmp_path):
    cells = [
        "from mg1edu import explorers\nfrom mg1edu.questions import ask\nshared = explorers.training()",
        "shared",
        "shared",
        'ask("erlang-residual")',
    ]
    with jupyter_lab(site, tmp_path, {"trial.ipynb": cells}) as address_of:
        tab = new_tab(viewport={"width": 1300, "height": 2200})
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
        tab.close()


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
