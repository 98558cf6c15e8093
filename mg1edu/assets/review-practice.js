// Mixed practice: one question at a time, with feedback, hints and a solution.
(() => {
  "use strict";
  const { review, progress, attempts, element, button, typeset, showQuestion, showStanding } = window.mg1edu;
  const { state } = review;
  const GAP = 4; // a missed question comes back after this many others
  const HOUR = 60 * 60 * 1000;
  let round = []; // the drafts dealt since practice was started
  let onProgress = () => {};
  document.addEventListener("mg1edu-progress", () => onProgress());

  // Each question comes once in a round, and once more if it was missed there.
  function mayCome(question) {
    const turns = round.filter(({ id }) => id === question.id);
    if (turns.length !== 1) return !turns.length;
    return progress.of(question.id).missed > turns[0].since && round.length - round.indexOf(turns[0]) > GAP;
  }

  // Two questions in a row from one chapter would give the method away, so prefer an equally urgent one from another.
  function mostDue(last, passedOver) {
    const due = review.inOrderDue(review.offered().filter((question) => mayCome(question) && !passedOver.has(question)));
    const urgent = due.filter((question) => review.isMissed(question) === review.isMissed(due[0]));
    return urgent.find(({ chapter }) => chapter !== last?.chapter) ?? due[0];
  }

  // Stores the next question as the current one. There is none at the end of a round.
  review.dealPractice = async () => {
    const last = review.find(state.load().practice?.id);
    if (!last) round = [];
    const passedOver = new Set();
    let question = null;
    for (let next; !question && (next = mostDue(last, passedOver)); passedOver.add(next)) question = await review.whole(next);
    const draft = question && review.freshDraft(question);
    state.change((data) => (data.practice = draft));
    if (question) attempts.attempt(question, draft).look();
    return Boolean(question);
  };

  // Whoever comes back another day should start with what is due then, unless they left something half done.
  review.dropStalePractice = () => {
    const draft = state.load().practice;
    if (draft && Date.now() - draft.since > HOUR && (draft.right || !draft.answer)) state.change((data) => (data.practice = null));
  };

  review.practiceView = async ({ next, stop }) => {
    const draft = { ...state.load().practice };
    const question = await review.resumed(draft);
    if (!question) return null;
    round.push(draft);
    const attempt = attempts.attempt(question, draft, () => state.change((data) => (data.practice = { ...draft })));
    const card = review.newCard(question.id, `Question ${round.length}`);
    const source = element("p", { className: "mg-source" }, "This is taught in ", review.linkTo(question.topic), ".");
    showQuestion(card, question.kind, attempt);
    onProgress = () => {
      if (!draft.right && card.querySelector(".mg-solution").hidden) return;
      if (!source.parentNode) typeset(card.appendChild(source));
      showStanding(card, attempt, attempts.worthOf(draft) || "seen");
    };
    onProgress();
    const hasUnfinishedCode = () => question.kind === "function" && !draft.right && draft.answer.trim() && draft.answer !== attempt.problem.code;
    const leaving = (action) => () => (!hasUnfinishedCode() || confirm("Leave this question, and throw your code away?")) && action();
    const onward = Object.assign(button("Next question", leaving(next)), { className: "mg-primary" });
    return [card, element("div", { className: "mg-buttons" }, onward, button("End practice", leaving(stop)))];
  };
})();
