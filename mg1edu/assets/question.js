// Turns each question's data into a card: an answer box, feedback, hints, a solution and new numbers.
(() => {
  "use strict";
  const { mark, progress, headings } = window.mg1edu;

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  const button = (text, onclick) => element("button", { type: "button", onclick }, text);

  const toTypeset = new Set();

  function typeset(target) {
    // Before MathJax has started, its own first pass covers the whole page.
    const startup = window.MathJax?.startup;
    if (!startup?.promise || !MathJax.typesetPromise) return;
    // Each pass lays the page out again, so all that changes at one moment shares a pass.
    if (toTypeset.has(target) || toTypeset.add(target).size > 1) return;
    startup.promise = startup.promise.then(() => {
      const waiting = [...toTypeset];
      toTypeset.clear();
      return MathJax.typesetPromise(waiting.filter((node) => !waiting.some((other) => other !== node && other.contains(node))));
    });
  }

  // A reader who tabs to the answer, or has just asked for new numbers, then hears the question.
  function described(field, card) {
    field.setAttribute("aria-describedby", `${card.id}--statement`);
    return field;
  }

  function answerField(card, kind, problem, saved) {
    if (kind === "choice") {
      const options = problem.options.map(([letter, text]) => {
        const radio = element("input", { type: "radio", name: "answer", value: letter, checked: letter === saved });
        return element("label", {}, radio, element("span", { innerHTML: `<strong>${letter}.</strong> ${text}` }));
      });
      return described(element("div", { className: "mg-options", role: "radiogroup", ariaLabel: "Options" }, ...options), card);
    }
    const input = element("input", { type: "text", name: "answer", value: saved ?? "", autocomplete: "off" });
    Object.assign(input, { placeholder: "Your answer", spellcheck: false, autocapitalize: "off" });
    input.ariaLabel = `Your answer to ${card.ariaLabel}${problem.unit ? `, in ${problem.unit}` : ""}`;
    return element("span", { className: `mg-entry mg-${kind}` }, described(input, card), problem.unit ?? "");
  }

  function answerForm(card, kind, problem, state) {
    const region = element("div", { role: "status" });
    const submit = element("button", { className: "mg-primary" }, "Check");
    const form = element("form", {}, answerField(card, kind, problem, state.answer), submit);
    const respond = (answer) => {
      const { status, advice = "", remark } = mark(kind, problem, answer);
      const box = element("div", { className: "mg-feedback", innerHTML: `<strong>${headings[status]}</strong> ${advice} ` });
      box.dataset.status = status;
      if (remark) box.append(element("code", { className: "mg-remark" }, remark));
      region.replaceChildren(box);
      typeset(region);
      return status;
    };
    form.onsubmit = (event) => {
      event.preventDefault();
      const answer = form.elements.answer.value;
      progress.update(card.id, respond(answer) === "right" ? { answer, solved: true } : { answer });
    };
    if (typeof state.answer === "string" && state.answer) respond(state.answer);
    return [form, region];
  }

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
      ...(kind === "proof" || kind === "function" ? selfReport : answerForm)(card, kind, problem, state),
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
