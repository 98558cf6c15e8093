// Mixed practice: one question at a time, with feedback, hints and a solution.
(() => {
  "use strict";
  const { review, attempts, element, button, showQuestion, showStanding } = window.mg1edu;
  const { state } = review;
  const asked = new Set(); // in this round, so that a missed question does not come straight back
  let onProgress = () => {};
  document.addEventListener("mg1edu-progress", () => onProgress());

  // Two in a row from one chapter would give the method away, so another that is as urgent goes between.
  function mostDue(last) {
    const due = review.inOrderDue(review.offered().filter(({ id }) => !asked.has(id)));
    const urgent = due.filter((question) => review.isMissed(question) === review.isMissed(due[0]));
    return urgent.find(({ chapter }) => chapter !== last?.chapter) ?? due[0];
  }

  // Stores the next question as the one in hand. There is none at the end of a round.
  review.dealPractice = async () => {
    const last = review.find(state.load().practice?.id);
    if (!last) asked.clear();
    let question = null;
    for (let next; !question && (next = mostDue(last)); asked.add(next.id)) question = await review.whole(next);
    const draft = question && review.freshDraft(question);
    state.change((data) => (data.practice = draft));
    if (question) attempts.attempt(question, draft).look();
    return Boolean(question);
  };

  review.practiceView = async ({ next, stop }) => {
    const draft = { ...state.load().practice };
    const question = await review.resumed(draft);
    if (!question) return null;
    asked.add(question.id);
    const attempt = attempts.attempt(question, draft, () => state.change((data) => (data.practice = { ...draft })));
    const card = review.newCard(question.id, `Question ${asked.size}`);
    const source = element("p", { className: "mg-source" }, "This is taught in ", review.linkTo(question.topic), ".");
    showQuestion(card, question.kind, attempt);
    onProgress = () => {
      if (!draft.right && card.querySelector(".mg-solution").hidden) return;
      if (!source.parentNode) card.append(source);
      showStanding(card, attempt);
    };
    onProgress();
    const onward = Object.assign(button("Next question", next), { className: "mg-primary" });
    return [card, element("div", { className: "mg-buttons" }, onward, button("Stop", stop))];
  };
})();
