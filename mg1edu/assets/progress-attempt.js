// One attempt at a question: what help it has had, and so what a right answer is worth. docs/questions.md has the rules.
(() => {
  "use strict";
  const { progress, progressFormat: format, answerKinds, stockAdvice } = window.mg1edu;
  const DAY = 24 * 60 * 60 * 1000;
  // Each kind of help, the greatest first, and the best standing that a right answer can earn after it.
  const WORTH = { solution: "seen", guessing: "seen", earlier: "unchecked", hint: "hinted", feedback: "hinted" };

  // New numbers do not change a choice's right option, a proof's steps or a program's code.
  const hasNewAnswers = ({ kind, variants }) => variants.length > 1 && (kind === "number" || kind === "formula");
  const sightings = ({ shown = {} }) => Object.entries(shown).map(([key, time]) => [parseInt(key), key.split(" ")[1], time]);
  const note = (record, variant, what, time) => (record.shown = { ...record.shown, [`${variant} ${what}`]: time });
  const blank = (variant) => ({ variant, answer: "", hints: 0, since: Date.now(), right: false });
  const worthOf = ({ right }) => right && (WORTH[right] ?? "unaided");

  function lastSeen(record, variant) {
    const times = sightings(record).map(([each, , time]) => (variant === undefined || each === variant ? time : 0));
    return times.reduce((latest, time) => Math.max(latest, time), 0);
  }

  // `draft` is what is in the form: { variant, answer, hints, since, right }. `right` is false until the answer is
  // right. Then it names the greatest help that was taken, or "none". `save` stores the draft.
  function attempt(question, draft, save) {
    const { id, kind, variants } = question;
    const problem = variants[draft.variant];
    let lastWrong = null;

    // Help counts if it came during this attempt, or in the day before it began.
    function helps() {
      const applies = ([variant, , time]) => time > draft.since - DAY && (variant === draft.variant || !hasNewAnswers(question));
      const had = sightings(progress.of(id)).filter(applies).map(([, what]) => what);
      return Object.keys(WORTH).filter((help) => had.includes(help));
    }

    function record(change) {
      progress.edit(id, (stored, now) => {
        note(stored, draft.variant, "numbers", now);
        change(stored, now);
      });
    }

    // Records a miss and any help. After a right answer, a hint or the solution does not count as a miss.
    function setback(help) {
      const isSolved = draft.right || helps().includes("earlier");
      record((stored, now) => {
        if (help) note(stored, draft.variant, help, now);
        if (help === "solution") stored.best = format.better(stored.best, "seen");
        if (!isSolved) stored.missed = now;
      });
    }

    function helpFromWrong(answer) {
      if (kind === "choice") {
        const isSecondPick = helps().includes("feedback") && answer !== lastWrong;
        lastWrong = answer;
        return isSecondPick || problem.options.length === 2 ? "guessing" : "feedback";
      }
      const isTyped = kind === "number" || kind === "formula";
      return isTyped && answerKinds[kind].mark(problem, answer).advice === stockAdvice.wrong ? null : "feedback";
    }

    function succeed() {
      draft.right = helps()[0] ?? "none";
      const worth = worthOf(draft);
      record((stored, now) => {
        if (worth === "unchecked") stored.solved = true;
        else stored.best = format.better(stored.best, worth);
        if (worth === "unaided" && !(stored.missed > draft.since)) stored.passed = now;
      });
    }

    return {
      problem,
      draft,
      helps,
      hasNewAnswers: hasNewAnswers(question),
      look: () => record(() => {}),
      miss: () => setback(null),
      reveal: () => setback("solution"),
      keep: (answer) => save(Object.assign(draft, { answer })),
      hint(count) {
        save(Object.assign(draft, { hints: count }));
        setback("hint");
      },
      report(answer, status) {
        if (status === "wrong" && !draft.right) setback(helpFromWrong(answer));
        if (status === "right" && !draft.right) succeed();
        save(Object.assign(draft, { answer }));
      },
    };
  }

  // Skips variants with the same answer, or the solution that was just shown would answer the new one too.
  function nextVariant({ kind, variants }, variant) {
    const { answer, tolerance } = variants[variant];
    const following = variants.map((_, n) => (variant + 1 + n) % variants.length);
    const differs = (n) => Math.abs(variants[n].answer - answer) > tolerance * Math.abs(variants[n].answer);
    return (kind === "number" ? following.find(differs) : undefined) ?? following[0];
  }

  // The attempt in a chapter, whose draft is part of the question's record.
  function inChapter(question) {
    const stored = progress.of(question.id);
    const { answer, hints = 0, since = 0, right = false } = stored;
    const variant = question.variants[stored.variant] ? stored.variant : 0;
    const draft = answer || hints || right ? { variant, answer: answer ?? "", hints, since, right } : blank(variant);
    let known = stored;

    function save(fields) {
      // Taking a hint in an out-of-date tab must not overwrite a newer answer from another tab.
      const newest = progress.of(question.id).answer;
      const isUntouched = fields.answer === (known.answer ?? "") && fields.variant === (known.variant ?? 0);
      if (isUntouched && newest && newest !== known.answer) return;
      progress.edit(question.id, (record, now) => {
        // Another tab, or a loaded file, has put an answer here that this card never showed.
        const { others } = format.mergeRecords(record, { ...fields, at: now });
        if (others && record.answer !== known.answer) record.others = others;
        known = Object.assign(record, fields, { at: now });
      });
    }

    const current = attempt(question, draft, save);
    return Object.assign(current, {
      isStale: () => ["answer", "variant"].some((name) => progress.of(question.id)[name] !== known[name]),
      takeNewNumbers() {
        // The old variant's help was on the screen until now, so it is dated now, however long ago it was asked for.
        const helps = current.helps();
        progress.edit(question.id, (record, now) => ["numbers", ...helps].forEach((what) => note(record, variant, what, now)));
        save(blank(nextVariant(question, variant)));
      },
      // Nothing says what help the other answer had, so all the help that was ever taken counts.
      swapWith(other) {
        progress.edit(question.id, (record, now) => {
          const chosen = { ...other, hints: 0, since: 0, right: false, at: now };
          Object.assign(record, { others: undefined }, format.mergeRecords(record, chosen));
        });
      },
    });
  }

  // Recent help is remembered, or starting again would turn a copied solution into an unaided one.
  function startAgain(ids) {
    progress.store.change(({ questions }) => {
      for (const id of ids) {
        const recent = sightings(questions[id] ?? {}).filter(([, what, time]) => what in WORTH && time > Date.now() - DAY);
        delete questions[id];
        for (const sighting of recent) note((questions[id] ??= { at: 0 }), ...sighting);
      }
    });
  }

  window.mg1edu.attempts = { attempt, blank, inChapter, lastSeen, startAgain, worthOf };
})();
