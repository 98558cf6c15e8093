// Turns each question's data into a card: an answer box, feedback, hints, a solution and new numbers.
(() => {
  "use strict";
  const { progress, answerKinds, element, button, typeset } = window.mg1edu;

  // A proof or a program is not marked on the page, so the reader ticks it off.
  function selfReport(card, kind, problem, state) {
    const box = element("input", { type: "checkbox", checked: Boolean(state.solved) });
    box.onchange = () => progress.update(card.id, { solved: box.checked });
    const tick = element("label", { className: "mg-done" }, box, "I have done this one");
    if (kind === "proof") return [tick];
    const note = element("p", { className: "mg-note" }, "To have your function checked, write it in ");
    const link = document.querySelector("a.mg-notebook");
    const name = "this chapter's notebook";
    note.append(link ? element("a", { href: link.href, download: "" }, name) : name, ".");
    return [element("div", { innerHTML: problem.starter }), note, tick];
  }

  function helpButtons(card, problem, state) {
    const hints = element("div", { ariaLive: "polite" });
    const solution = element("div", { className: "mg-solution", hidden: true });
    const showHints = (count) => {
      for (let n = hints.children.length; n < Math.min(count, problem.hints.length); n++) {
        hints.append(element("p", { className: "mg-hint", innerHTML: `<strong>Hint ${n + 1}.</strong> ${problem.hints[n]}` }));
      }
      const left = problem.hints.length - hints.children.length;
      // Not `disabled`, which would drop the keyboard's place.
      Object.assign(hint, { textContent: left ? `Hint (${left} left)` : "No more hints", ariaDisabled: String(!left) });
      typeset(hints);
    };
    const hint = button("", () => {
      showHints(hints.children.length + 1);
      progress.update(card.id, { hints: hints.children.length });
    });
    const reveal = button("Solution", () => {
      solution.innerHTML ||= problem.solution;
      solution.hidden = !solution.hidden;
      Object.assign(reveal, { textContent: solution.hidden ? "Solution" : "Hide solution", ariaExpanded: String(!solution.hidden) });
      typeset(solution);
    });
    reveal.ariaExpanded = "false";
    showHints(state.hints ?? 0);
    return { buttons: [hint, reveal], panels: [hints, element("div", { ariaLive: "polite" }, solution)] };
  }

  function render(card) {
    const { kind, variants } = JSON.parse(card.querySelector("script").textContent);
    const state = progress.of(card.id);
    const index = variants[state.variant] ? Number(state.variant) : 0;
    const problem = variants[index];
    const { buttons, panels } = helpButtons(card, problem, state);
    if (variants.length > 1) {
      buttons.push(button("New numbers", () => {
        progress.update(card.id, { variant: (index + 1) % variants.length, answer: "", hints: 0 });
        render(card);
        card.querySelector("input").focus();
      }));
    }
    const body = card.querySelector(".mg-body");
    window.MathJax?.typesetClear?.([body]);
    body.replaceChildren(
      element("div", { className: "mg-statement", id: `${card.id}--statement`, innerHTML: problem.statement }),
      ...(problem.instructions ? [element("p", { className: "mg-note", innerHTML: problem.instructions })] : []),
      ...(answerKinds[kind]?.form({
        card,
        kind,
        problem,
        saved: typeof state.answer === "string" ? state.answer : "",
        keep: (answer) => progress.update(card.id, { answer }),
        report: (answer, status) => progress.update(card.id, status === "right" ? { answer, solved: true } : { answer }),
      }) ?? selfReport(card, kind, problem, state)),
      element("div", { className: "mg-buttons" }, ...buttons),
      ...panels,
    );
    typeset(body);
  }

  document.addEventListener("DOMContentLoaded", () => {
    const cards = [...document.querySelectorAll(".mg-question")];
    if (!cards.length) return;
    const ids = cards.map((card) => card.id);
    const summary = element("span");
    const reset = button("Start this chapter again", () => {
      if (!confirm("Forget your answers on this page?")) return;
      progress.forget(ids);
      cards.forEach(render);
    });
    document.querySelector("article")?.append(element("p", { className: "mg-progress mg-buttons" }, summary, reset));
    document.addEventListener("mg1edu-progress", () => {
      const { solved, total, problem } = progress.tallyPage();
      summary.textContent = `You have solved ${solved} of the ${total} questions on this page. ${problem}`;
      for (const card of cards) card.classList.toggle("mg-solved", Boolean(progress.of(card.id).solved));
    });
    cards.forEach(render);
    progress.listPage(ids);
  });
})();
