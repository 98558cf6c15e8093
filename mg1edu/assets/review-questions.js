// The questions that the review page may ask, the order in which they are due, and what the page remembers.
(() => {
  "use strict";
  const { progress, progressFormat: { isRecord, isCount }, openStore, attempts, answerKinds, element } = window.mg1edu;
  const HERE = document.currentScript.src;
  const VERSION = 1;
  const LONG_KINDS = ["proof", "function"];
  const chapters = [];
  const variantsOf = new Map();

  // Kept apart from the progress, so that nothing typed here can replace a chapter's answer.
  const empty = () => ({ version: VERSION, chosen: {}, shortOnly: false, practice: null, exam: null });
  const isDraft = (draft) => isRecord(draft) && [draft.variant, draft.hints, draft.since].every(isCount) && typeof draft.answer === "string";
  const isExam = (exam) => Array.isArray(exam?.drafts) && exam.drafts.every(isDraft);

  function read(value) {
    const isWhole = value?.version === VERSION && isRecord(value.chosen) && (!value.practice || isDraft(value.practice)) && (!value.exam || isExam(value.exam));
    return isWhole ? { data: value, faults: [] } : { data: empty(), faults: ["it is damaged"] };
  }

  const state = openStore("mg1edu.review", { VERSION, empty, read, merge: (ours) => ours });

  function receive(data) {
    for (const chapter of data.chapters ?? []) {
      chapters.push({ ...chapter, questions: chapter.questions.map((question) => ({ ...question, chapter: chapter.address, script: chapter.script })) });
    }
    for (const [id, variants] of Object.entries(data.variants ?? {})) variantsOf.set(id, variants);
  }

  const loadScript = (name) =>
    new Promise((onload, reject) => {
      const onerror = () => reject(new Error(`The questions in ${name} could not be loaded. Reload the page, or build the book again.`));
      document.head.append(element("script", { src: new URL(`review/${name}`, HERE), onload, onerror }));
    });

  const find = (id) => chapters.flatMap(({ questions }) => questions).find((question) => question.id === id);

  // The question with its variants, or null if the page cannot mark it.
  async function whole(question) {
    if (!question) return null;
    if (!variantsOf.has(question.id)) await loadScript(question.script);
    const [{ id, kind }, variants] = [question, variantsOf.get(question.id)];
    const trial = { card: element("div", { id }), kind, problem: variants?.[0], saved: "", keep() {}, report() {}, exam: true };
    const lacksPython = kind === "function" && !(window.mg1edu.hasPython && trial.problem?.trial);
    return variants && !lacksPython && answerKinds[kind]?.form(trial) ? { ...question, variants } : null;
  }

  // The question that a stored draft answers, unless the book has since lost it or those numbers.
  async function resumed(draft) {
    const question = await whole(find(draft?.id));
    return question?.variants[draft.variant] ? question : null;
  }

  function isWorkedOn({ id }) {
    const { best, solved, answer, missed } = progress.of(id);
    return Boolean(best || solved || answer || missed);
  }

  const isChosen = (chapter) => state.load().chosen[chapter.address] ?? chapter.questions.some(isWorkedOn);
  const offered = () => chapters.filter(isChosen).flatMap(({ questions }) => questions).filter(({ kind }) => !state.load().shortOnly || !LONG_KINDS.includes(kind));

  function isMissed({ id }) {
    const { missed = 0, passed = 0 } = progress.of(id);
    return missed > passed;
  }

  const shuffled = (items) => items.map((item) => [Math.random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);

  // Missed questions come first, then the rest. Within each group, the one seen longest ago comes first.
  function inOrderDue(questions) {
    const ranked = shuffled(questions).map((question) => ({ question, missed: isMissed(question), seen: attempts.lastSeen(progress.of(question.id)) }));
    return ranked.sort((a, b) => b.missed - a.missed || a.seen - b.seen).map(({ question }) => question);
  }

  // A blank form for the variant seen longest ago. The variant that the chapter is showing is the last choice.
  function freshDraft({ id, variants }) {
    const record = progress.of(id);
    const seen = (variant) => (variant === (record.variant ?? 0) ? Number.MAX_VALUE : attempts.lastSeen(record, variant));
    const [freshest] = shuffled([...variants.keys()]).sort((a, b) => seen(a) - seen(b));
    return { id, ...attempts.blank(freshest) };
  }

  // The card shows only `title`, and not the question's chapter, number, name or level.
  function newCard(id, title) {
    const heading = element("p", { className: "mg-title", tabIndex: -1 }, title);
    return element("div", { id, className: "mg-card mg-question", role: "group", ariaLabel: title }, heading, element("div", { className: "mg-body" }));
  }

  const linkTo = ({ title, address }) => element("a", { href: new URL(`../../${address}`, HERE) }, title);

  window.mg1edu.review = {
    chapters, state, receive, loadScript, find, whole, resumed, isChosen, offered, isMissed, shuffled, inOrderDue, freshDraft, newCard, linkTo,
  };
})();
