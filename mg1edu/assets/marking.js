// Marks an answer against values that Python worked out. It must mark as mg1edu/questions/kinds.py does.
(() => {
  "use strict";
  const { readNumber, readFormula, Unreadable, stockAdvice, unitSlips, near } = window.mg1edu;

  function close(value, target, tolerance) {
    target = Number(target);
    return value === target || (Number.isFinite(target) && Math.abs(value - target) <= tolerance * Math.abs(target));
  }

  function diagnose({ value, hadUnit }, { answer, unit, tolerance, mistakes }) {
    const known = mistakes.find(([wrong]) => close(value, wrong, tolerance));
    if (known) return known[1];
    for (const [slip, factor] of Object.entries(unitSlips)) {
      if (unit && [factor, 1 / factor].some((f) => close(value, answer * f, tolerance))) return stockAdvice[slip];
    }
    if (!unit && !hadUnit && answer <= 1 && close(value, 100 * answer, tolerance)) return stockAdvice.percent;
    if (!tolerance) return Number.isInteger(value) ? stockAdvice.wrong : stockAdvice.whole;
    return close(value, answer, near) ? stockAdvice.near : stockAdvice.wrong;
  }

  const markers = {
    number(problem, text) {
      const reading = readNumber(text, problem.unit);
      const remark = `Read as ${reading.shown}.`;
      if (close(reading.value, problem.answer, problem.tolerance)) return { status: "right", remark };
      return { status: "wrong", advice: diagnose(reading, problem), remark };
    },
    formula(problem, text) {
      const formula = readFormula(text, Object.keys(problem.points[0]), problem.timeUnit);
      const values = problem.points.map(formula.evaluate);
      const equals = (targets) => targets.every((target, i) => close(values[i], target, problem.tolerance));
      const remark = `Read as ${formula.shown}.`;
      if (equals(problem.answer)) return { status: "right", remark };
      const known = problem.mistakes.find(([targets]) => equals(targets));
      return { status: "wrong", advice: known ? known[1] : stockAdvice.wrong, remark };
    },
    choice(problem, letter) {
      const option = problem.options.find(([candidate]) => candidate === letter);
      if (!option) return { status: "unanswered", advice: stockAdvice.choose };
      return { status: letter === problem.answer ? "right" : "wrong", advice: option[2] };
    },
  };

  // `advice` is the author's HTML. `remark` may quote the student, so it is plain text.
  window.mg1edu.mark = (kind, problem, answer) => {
    try {
      return markers[kind](problem, answer);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return { status: error.reason === "empty" ? "unanswered" : "malformed", remark: error.message };
    }
  };
})();
