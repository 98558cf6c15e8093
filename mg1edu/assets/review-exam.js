// The practice exam: no feedback until it is handed in, and then a result by topic.
(() => {
  "use strict";
  const { review, attempts, answerKinds, element, button, showQuestion, showFeedback } = window.mg1edu;
  const { state } = review;
  const MARKS = { right: "✓ right", wrong: "✗ wrong", unanswered: "✗ not answered", malformed: "✗ could not be read or run", unmarked: "not marked" };
  const WARNINGS = {
    unanswered: "Not answered: ",
    malformed: "Cannot be read or run, and would score nothing: ",
    unmarked: "Could not be marked in this browser, and would be left out of the score: ",
  };

  // Takes each chapter's most overdue question in turn, so that the exam covers the chapters evenly.
  review.setExam = async (length) => {
    const taken = new Map();
    const inTurns = review.inOrderDue(review.offered()).map((question) => {
      taken.set(question.chapter, (taken.get(question.chapter) ?? 0) + 1);
      return [taken.get(question.chapter), question];
    });
    const paper = [];
    for (const [, listed] of inTurns.sort(([a], [b]) => a - b)) {
      const question = paper.length < length && (await review.whole(listed));
      if (question) paper.push([question, review.freshDraft(question)]);
    }
    if (!paper.length) return false;
    state.change((data) => (data.exam = { began: Date.now(), drafts: review.shuffled(paper.map(([, draft]) => draft)), marks: null }));
    for (const [question, draft] of paper) attempts.attempt(question, draft).look();
    return true;
  };

  // Another tab may have handed this paper in, or begun the next.
  function isInHand(exam) {
    const stored = state.load().exam;
    return stored?.began === exam.began && Boolean(stored.marks) === Boolean(exam.marks);
  }

  async function partsOf(exam) {
    const parts = [];
    for (const [n, draft] of exam.drafts.entries()) {
      const question = await review.resumed(draft);
      const save = () => isInHand(exam) && state.change((data) => (data.exam.drafts[n] = { ...draft }));
      if (question) parts.push({ n, question, attempt: attempts.attempt(question, draft, save), card: review.newCard(question.id, `Question ${n + 1}`) });
    }
    return parts;
  }

  async function statusOf({ question, attempt: { problem, draft } }) {
    if (!draft.answer.trim()) return "unanswered";
    const { status, unmarked } = await answerKinds[question.kind].mark(problem, draft.answer);
    return unmarked ? "unmarked" : status; // Python did not start, which is no fault of the answer
  }

  function jumpTo({ n, card }) {
    const onclick = (event) => (event.preventDefault(), window.mg1edu.focusAnswer(card));
    return element("a", { href: `#${card.id}`, onclick }, `question ${n + 1}`);
  }

  function paperView(exam, parts, { redraw, stop }) {
    const notice = element("div", { role: "status", className: "mg-exam-notice" });
    let isMarking = false;

    async function handIn(isSure) {
      if (isMarking) return;
      isMarking = true;
      notice.replaceChildren(element("p", {}, "Reading your answers…"));
      const marks = exam.drafts.map(() => null);
      try {
        // What is stored has this tab's answers, and any from a second tab.
        if (isInHand(exam)) state.load().exam.drafts.forEach((draft, n) => Object.assign(exam.drafts[n], draft));
        for (const { card } of parts) card.inert = true;
        for (const part of parts) marks[part.n] = await statusOf(part);
      } catch (error) {
        return notice.replaceChildren(element("p", {}, `The exam could not be marked, and your answers are kept. ${error.message}`));
      } finally {
        for (const { card } of parts) card.inert = false;
        isMarking = false;
      }
      const warnings = Object.entries(WARNINGS).flatMap(([status, words]) => {
        const links = parts.filter(({ n }) => marks[n] === status).flatMap((part) => [", ", jumpTo(part)]);
        return links.length ? [element("p", {}, words, ...links.slice(1), ".")] : [];
      });
      if (warnings.length && !isSure) {
        return notice.replaceChildren(...warnings, element("div", { className: "mg-buttons" }, button("Hand in anyway", () => handIn(true))));
      }
      if (isInHand(exam)) {
        for (const { n, attempt } of parts) {
          if (marks[n] === "right" || marks[n] === "wrong") attempt.report(attempt.draft.answer, marks[n]);
          else if (marks[n] !== "unmarked") attempt.miss();
        }
        state.change((data) => (data.exam.marks = marks));
      }
      redraw();
    }

    for (const { card, question, attempt } of parts) showQuestion(card, question.kind, { ...attempt, report: attempt.keep }, { exam: true });
    const submit = Object.assign(button("Hand in", () => handIn(false)), { className: "mg-primary" });
    const abandon = button("Abandon this exam", () => confirm("Throw this exam away, with your answers to it?") && stop());
    return [
      element("h2", { tabIndex: -1 }, "Practice exam"),
      element("p", {}, "Nothing is marked until you hand in. Your answers are kept if you leave this page and come back."),
      ...parts.map(({ card }) => card),
      element("div", { className: "mg-buttons" }, submit, abandon),
      notice,
    ];
  }

  // The weakest topics come first.
  function topicTable(parts, isRight) {
    const topics = new Map();
    for (const part of parts) topics.set(part.question.topic.address, [...(topics.get(part.question.topic.address) ?? []), part]);
    const share = (some) => some.filter(isRight).length / some.length;
    const title = ([{ question }]) => question.topic.title;
    const inOrder = [...topics.values()].sort((a, b) => share(a) - share(b) || title(a).localeCompare(title(b), "en", { numeric: true }));
    const rows = inOrder.map((some) => {
      const { topic } = some[0].question;
      const chapter = review.chapters.find((each) => topic.address.startsWith(`${each.address}#`));
      const name = [share(some) < 1 ? "Reread " : "", review.linkTo(topic), ...(chapter ? [element("small", {}, chapter.title)] : [])];
      const cells = [name, [some.map(({ n }) => n + 1).join(", ")], [`${some.filter(isRight).length} of ${some.length}`]];
      return element("tr", {}, ...cells.map((cell) => element("td", {}, ...cell)));
    });
    const head = element("tr", {}, ...["Topic", "Questions", "Right"].map((text) => element("th", { scope: "col" }, text)));
    return element("table", { className: "mg-topics" }, element("thead", {}, head), element("tbody", {}, ...rows));
  }

  function resultView({ marks }, parts, { stop }) {
    const isRight = ({ n }) => marks[n] === "right";
    const marked = parts.filter(({ n }) => marks[n] && marks[n] !== "unmarked");
    for (const { n, card, question, attempt } of parts) {
      card.querySelector(".mg-title").append(element("span", { className: "mg-standing" }, `Handed in: ${MARKS[marks[n] ?? "unmarked"]}`));
      showQuestion(card, question.kind, attempt);
      // A proof's form shows no feedback on a draft. A program is left for the reader to run again.
      const region = question.kind === "proof" && attempt.draft.answer && card.querySelector(".mg-body > [role=status]:empty");
      if (region) showFeedback(region, answerKinds.proof.mark(attempt.problem, attempt.draft.answer));
      card.append(element("p", { className: "mg-source" }, "This is taught in ", review.linkTo(question.topic), "."));
    }
    return [
      element("h2", { tabIndex: -1 }, `Your result: ${marked.filter(isRight).length} of ${marked.length}`),
      topicTable(marked, isRight),
      element("p", {}, "What you missed will come first in mixed practice. Your answers are below, now with hints and solutions. Trying again there does not change this result."),
      element("div", { className: "mg-buttons" }, Object.assign(button("Close this result", stop), { className: "mg-primary" })),
      ...parts.map(({ card }) => card),
    ];
  }

  review.examView = async (actions) => {
    const exam = structuredClone(state.load().exam);
    const parts = await partsOf(exam);
    const lost = exam.drafts.length - parts.length;
    const view = (exam.marks ? resultView : paperView)(exam, parts, actions);
    if (lost) view.splice(1, 0, element("p", {}, `The book has changed since this exam was set, and ${lost} of its questions had to be left out.`));
    return view;
  };
})();
