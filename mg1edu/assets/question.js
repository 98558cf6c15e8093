// Turns each question's data into a card: an answer box, feedback, hints, a solution and new numbers.
(() => {
  "use strict";
  const { progress, answerKinds, element, button, typeset, setText, focusAnswer } = window.mg1edu;
  const STANDINGS = { unaided: "● Solved unaided", hinted: "◐ Solved with hints", seen: "○ Solution seen", unchecked: "◇ Done earlier" };
  const HELPS = {
    solution: "You have seen the solution, so this answer does not count.",
    earlier: "You answered this before the book kept a record of help.",
    guessing: "Trying the options in turn counts as seeing the solution.",
    hint: "This counts as solved with hints.",
    feedback: "The feedback on a wrong answer counts as a hint.",
  };

  // For what the page cannot mark, such as a proof without steps. The tick is only the reader's word.
  function selfReport(card) {
    const box = element("input", { type: "checkbox", checked: Boolean(progress.of(card.id).solved) });
    box.onchange = () => progress.edit(card.id, (record) => (record.solved = box.checked));
    return [element("label", { className: "mg-done" }, box, "I have done this one")];
  }

  function helpButtons({ problem, draft, hint: tookHints, reveal: sawSolution }) {
    const hints = element("div", { ariaLive: "polite" });
    const solution = element("div", { className: "mg-solution", hidden: true });
    const showHints = (count) => {
      for (let n = hints.children.length; n < Math.min(count, problem.hints.length); n++) {
        hints.append(element("p", { className: "mg-hint", innerHTML: `<strong>Hint ${n + 1}.</strong> ${problem.hints[n]}` }));
      }
      const left = problem.hints.length - hints.children.length;
      // Not `disabled`, which would lose the keyboard's focus.
      Object.assign(hint, { textContent: left ? `Hint (${left} left)` : "No more hints", ariaDisabled: String(!left) });
      typeset(hints);
    };
    const hint = button("", () => {
      if (hints.children.length === problem.hints.length) return;
      showHints(hints.children.length + 1);
      tookHints(hints.children.length);
    });
    const reveal = button("Solution", () => {
      solution.innerHTML ||= problem.solution;
      solution.hidden = !solution.hidden;
      Object.assign(reveal, { textContent: solution.hidden ? "Solution" : "Hide solution", ariaExpanded: String(!solution.hidden) });
      typeset(solution);
      if (!solution.hidden) sawSolution();
    });
    reveal.ariaExpanded = "false";
    showHints(draft.hints);
    return { buttons: [hint, reveal], panels: [hints, element("div", { ariaLive: "polite" }, solution)] };
  }

  // Fills the card's body. In an exam there is only the question, and somewhere to answer.
  function showQuestion(card, kind, attempt, { exam = false, buttons = [] } = {}) {
    const { problem, draft, keep, report } = attempt;
    const help = exam ? { buttons: [], panels: [] } : helpButtons(attempt);
    const body = card.querySelector(".mg-body");
    window.MathJax?.typesetClear?.([body]);
    body.replaceChildren(
      element("div", { className: "mg-statement", id: `${card.id}--statement`, innerHTML: problem.statement }),
      ...(problem.instructions ? [element("p", { className: "mg-note", innerHTML: problem.instructions })] : []),
      ...(answerKinds[kind]?.form({ card, kind, problem, saved: draft.answer, keep, report, exam }) ?? selfReport(card)),
      element("p", { className: "mg-note mg-worth", ariaLive: "polite" }),
      element("div", { className: "mg-buttons" }, ...help.buttons, ...buttons),
      ...help.panels,
    );
    typeset(body);
  }

  // Says where the question stands, and why a right answer was worth less than it might have been.
  function showStanding(card, attempt, standing = progress.standingOf(progress.of(card.id))) {
    const isTicked = standing === "unchecked" && card.querySelector(".mg-done");
    const title = card.querySelector(".mg-title");
    const badge = title.querySelector(".mg-standing") ?? title.appendChild(element("span", { className: "mg-standing" }));
    setText(badge, isTicked ? "◇ Ticked by you" : (STANDINGS[standing] ?? ""));
    card.dataset.standing = standing ?? "";
    card.classList.toggle("mg-solved", Boolean(standing) && standing !== "seen");
    const why = standing !== "unaided" && HELPS[attempt.draft.right];
    const way = attempt.hasNewAnswers ? "with new numbers" : "from a blank form after a day, as in a review";
    setText(card.querySelector(".mg-worth"), `${why ? `${why} To solve it unaided, answer it ${way}. ` : ""}${progress.store.problem()}`);
  }

  // Answers that lost their place to a newer one, from a loaded file or another tab.
  function otherAnswers(question, attempt, redraw) {
    const { others = [] } = progress.of(question.id);
    const entries = others.map((other) => {
      const isOther = ({ variant, answer }) => variant !== other.variant || answer !== other.answer;
      const discard = () => progress.edit(question.id, (record) => (record.others = record.others?.filter(isOther)));
      const numbers = other.variant === attempt.draft.variant ? [] : [element("span", { className: "mg-note" }, "It is for other numbers.")];
      const buttons = [button("Use this one", () => (attempt.swapWith(other), redraw())), button("Discard it", () => (discard(), redraw()))];
      const words = question.kind === "proof" ? "Another order of steps." : other.answer;
      return element("div", {}, element("pre", {}, words), element("div", { className: "mg-buttons" }, ...buttons, ...numbers));
    });
    const summary = element("summary", {}, `Your other answers, from another device or tab (${others.length})`);
    return others.length ? [element("details", { className: "mg-others" }, summary, ...entries)] : [];
  }

  function chapterCard(card) {
    const question = { id: card.id, ...JSON.parse(card.querySelector("script").textContent) };
    let attempt, othersShown;
    const others = () => JSON.stringify(progress.of(question.id).others);
    const redraw = () => (render(), focusAnswer(card));

    function showOthers() {
      othersShown = others();
      card.querySelector(".mg-others")?.remove();
      card.querySelector(".mg-body").append(...otherAnswers(question, attempt, redraw));
    }

    function render() {
      attempt = window.mg1edu.attempts.inChapter(question);
      const buttons = question.variants.length > 1 ? [button("New numbers", () => (attempt.takeNewNumbers(), redraw()))] : [];
      showQuestion(card, question.kind, attempt, { buttons });
      showOthers();
      showStanding(card, attempt);
    }

    render();
    document.addEventListener("mg1edu-progress", () => {
      showStanding(card, attempt);
      if (others() !== othersShown) showOthers();
    });
    document.addEventListener("mg1edu-progress-loaded", () => (attempt.isStale() || card.querySelector(".mg-done") ? render() : showOthers()));
    return render;
  }

  document.addEventListener("DOMContentLoaded", () => {
    const cards = [...document.querySelectorAll(".mg-question")];
    if (!cards.length) return;
    const { attempts, progressFile } = window.mg1edu;
    const [ids, renderers] = [cards.map((card) => card.id), cards.map(chapterCard)];
    const summary = element("p");
    const reset = button("Start this chapter again", () => {
      if (!confirm("Forget your answers and marks on this page? Hints and solutions that you saw in the last day will still count.")) return;
      attempts.startAgain(ids);
      renderers.forEach((render) => render());
    });
    document.querySelector("article")?.append(element("div", { className: "mg-progress" }, summary, ...progressFile.fileControls(reset)));
    document.addEventListener("mg1edu-progress", () => {
      const { solved, total, isComplete, inWords } = progress.tally(ids);
      const sentence = `${isComplete ? "✓ " : ""}You have solved ${solved} of the ${total} questions on this page${inWords && ` (${inWords})`}.`;
      setText(summary, `${sentence} ${progress.store.problem()}`);
    });
    progress.listPage(ids);
  });

  Object.assign(window.mg1edu, { showQuestion, showStanding });
})();
