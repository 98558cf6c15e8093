// The review page: the choice of chapters, and the way into mixed practice or an exam.
(() => {
  "use strict";
  const { review, progress, progressFile, element, button, typeset, setText } = window.mg1edu;
  const { state } = review;
  const EXAM_LENGTHS = [5, 10, 20];
  const NONE_TO_MARK = "None of those questions can be marked on this page. Choose other chapters.";
  const [view, notice, warning] = [element("div"), element("p", { role: "status" }), element("p", { role: "status", className: "mg-unsaved" })];
  let refreshStart = () => {};
  let isBusy = false;

  // Runs `step`, unless one is already running, and redraws the page. `step` may return a message for the reader.
  async function go(step = () => {}, { focus = true } = {}) {
    if (isBusy) return;
    isBusy = true;
    try {
      const told = await step();
      const nodes = await currentView();
      window.MathJax?.typesetClear?.([view]);
      view.replaceChildren(...nodes);
      typeset(view);
      setText(notice, told || "");
      if (focus) view.querySelector("[tabindex='-1']")?.focus();
    } catch (error) {
      setText(notice, error.message);
    } finally {
      isBusy = false;
    }
  }

  async function currentView() {
    const { exam, practice } = state.load();
    const stop = (what) => () => go(() => state.change((data) => (data[what] = null)));
    if (exam) return review.examView({ redraw: () => go(), stop: stop("exam") });
    const next = () => go(async () => !(await review.dealPractice()) && "That was the last question of these chapters. Start again for another round.");
    return (practice && (await review.practiceView({ next, stop: stop("practice") }))) || startView();
  }

  function checkbox(onchange, ...label) {
    const box = element("input", { type: "checkbox", onchange: () => state.change((data) => onchange(data, box.checked)) });
    return [box, element("label", {}, box, element("span", {}, ...label))];
  }

  function startView() {
    const rows = review.chapters.map((chapter) => {
      const tally = element("small");
      return [chapter, tally, ...checkbox((data, checked) => (data.chosen[chapter.address] = checked), chapter.title, tally)];
    });
    const [longBox, longLabel] = checkbox((data, checked) => (data.shortOnly = !checked), "Include proofs and programs");
    const automatic = button("Go back to the chapters that I have worked on", () => go(() => state.change((data) => (data.chosen = {}))));
    const summary = element("p", { role: "status", className: "mg-offer" });
    const length = element("select", {}, ...EXAM_LENGTHS.map((count) => element("option", { value: count, selected: count === 10 }, `${count} questions`)));
    const start = (text, deal) => button(text, () => review.offered().length && go(async () => !(await deal()) && NONE_TO_MARK));
    const practise = Object.assign(start("Start mixed practice", review.dealPractice), { className: "mg-primary" });
    const sit = start("Start a practice exam", () => review.setExam(Number(length.value)));

    refreshStart = () => {
      const offered = review.offered();
      for (const [chapter, tally, box] of rows) {
        const missed = chapter.questions.filter(review.isMissed).length;
        box.checked = review.isChosen(chapter);
        setText(tally, [progress.tally(chapter.questions.map(({ id }) => id)).inWords, missed && `${missed}\u00a0to try again`].filter(Boolean).join(" · "));
      }
      longBox.checked = !state.load().shortOnly;
      automatic.hidden = !Object.keys(state.load().chosen).length;
      practise.ariaDisabled = sit.ariaDisabled = String(!offered.length);
      const nothing = rows.length ? "There is nothing to review yet. Answer a question in a chapter, or tick the chapters that you have read." : "This book has no questions to review.";
      setText(summary, offered.length ? `Questions to draw on: ${offered.length}, of which you missed ${offered.filter(review.isMissed).length} last time.` : nothing);
    };
    refreshStart();
    const chapters = element("fieldset", {},
      element("legend", { tabIndex: -1 }, "The chapters that you have read"),
      element("p", { className: "mg-note" }, "A chapter is ticked once you have worked on one of its questions. You can change the choice."),
      element("div", { className: "mg-chapters" }, ...rows.map((row) => row.at(-1))),
      element("div", { className: "mg-buttons" }, automatic),
    );
    const ways = [
      element("div", { className: "mg-buttons" }, practise),
      element("div", { className: "mg-buttons" }, sit, element("label", { className: "mg-length" }, "Length", length)),
    ];
    return [
      element("div", { className: "mg-card" }, chapters, longLabel, summary, ...ways),
      element("p", {}, "Your progress stays in this browser. To take it to another device, save it here and load it there. Loading adds to what is there, and removes nothing."),
      ...progressFile.fileControls(),
    ];
  }

  document.addEventListener("mg1edu-progress", () => {
    if (view.querySelector("fieldset")) refreshStart();
    setText(warning, state.problem() || progress.store.problem());
  });

  document.addEventListener("DOMContentLoaded", () => {
    const holder = document.querySelector(".mg-review");
    holder.classList.remove("mg-card");
    holder.replaceChildren(warning, notice, view);
    review.dropStalePractice();
    go(async () => void (await review.loadScript("contents.js")), { focus: false });
  });
})();
