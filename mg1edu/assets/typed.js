// The form of a question whose answer is a number, a formula or a choice.
(() => {
  "use strict";
  const { mark, answerKinds, element, described, showFeedback } = window.mg1edu;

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

  function answerForm({ card, kind, problem, saved, keep, report, exam }) {
    const region = element("div", { role: "status" });
    const form = element("form", {}, answerField(card, kind, problem, saved));
    const typed = () => form.elements.answer.value;
    form.onsubmit = (event) => {
      event.preventDefault();
      if (exam) return;
      const feedback = mark(kind, problem, typed());
      showFeedback(region, feedback);
      report(typed(), feedback.status);
    };
    if (exam) {
      form.oninput = () => keep(typed());
    } else {
      form.append(element("button", { className: "mg-primary" }, "Check"));
      if (saved) showFeedback(region, mark(kind, problem, saved));
    }
    return [form, region];
  }

  for (const kind of ["number", "formula", "choice"]) {
    answerKinds[kind] = { form: answerForm, mark: (problem, answer) => mark(kind, problem, answer) };
  }
})();
