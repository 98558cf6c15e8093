// The form of a proof: its steps, to be put in order. It marks as mg1edu/questions/proof.py does.
// An answer lists the keys of the chosen steps. A key is made from its step's text, so after an edit to the book a
// stored answer cannot point to other steps.
(() => {
  "use strict";
  const { answerKinds, element, button, described, showFeedback } = window.mg1edu;
  const CHECKED = "checked"; // the first word of a marked answer; only those get feedback on the next visit
  const REWRITTEN = "A step that you chose has since been rewritten, so it is no longer in your proof.";
  const FORMULA_AND_STOP = /<span class="math inline">[^<]*<\/span>[,.;:]/g; // a line could break between them

  const wordsOf = (answer) => answer.match(/\S+/g) ?? [];

  // A step that the book no longer has is `undefined`.
  function lettersOf({ options, keys }, answer) {
    return [...new Set(wordsOf(answer))].filter((word) => word !== CHECKED).map((key) => options[keys.indexOf(key)]?.[0]);
  }

  function fault({ options, needs, advice }, chosen) {
    const say = (what, letter) => advice[what].replace("{letter}", letter);
    const wrong = chosen.find((letter) => !needs[letter]);
    if (wrong) return `${say("wrong", wrong)} ${options.find(([letter]) => letter === wrong)[2]}`;
    for (const [place, letter] of chosen.entries()) {
      const unmet = needs[letter].filter((need) => !chosen.slice(0, place).includes(need));
      if (unmet.length) return say(unmet.every((need) => chosen.includes(need)) ? "early" : "gap", letter);
    }
    return chosen.length < Object.keys(needs).length ? advice.short : "";
  }

  function mark(problem, answer) {
    if (!problem.options) return { status: "malformed", advice: "A proof cannot be marked here. Compare yours with the solution." };
    const chosen = lettersOf(problem, answer);
    if (!chosen.length) return { status: "unanswered", advice: "Add some steps to your proof first." };
    if (chosen.includes(undefined)) return { status: "malformed", advice: REWRITTEN };
    const advice = fault(problem, chosen);
    return { status: advice ? "wrong" : "right", advice, remark: `Read as ${chosen.join(", ")}.` };
  }

  function form({ card, problem, saved, keep, report, exam }) {
    if (!problem.options) return undefined;
    const restored = lettersOf(problem, saved);
    const chosen = restored.filter(Boolean);
    const offered = element("ul", { className: "mg-offered", role: "list", ariaLabel: "Steps to choose from" });
    const built = element("ol", { className: "mg-built", role: "list", ariaLabel: "Your proof" });
    const empty = element("p", { className: "mg-note" }, "No steps yet.");
    const spoken = element("div", { className: "mg-spoken", ariaLive: "polite" });
    const region = element("div", { role: "status" });
    const steps = new Map(problem.options.map(([letter, text], index) => [letter, makeStep(letter, text, index)]));
    const answer = () => chosen.map((letter) => steps.get(letter).key).join(" ");

    function makeStep(letter, text, index) {
      const id = `${card.id}--step-${letter}`;
      const control = (label, name, action) => {
        const made = Object.assign(button(label, () => action(letter)), { ariaLabel: name });
        made.setAttribute("aria-describedby", id);
        return made;
      };
      const step = {
        key: problem.keys[index],
        add: control("Add", `Add step ${letter}`, add),
        up: control("Up", `Move step ${letter} up`, () => move(letter, -1, step.up)),
        down: control("Down", `Move step ${letter} down`, () => move(letter, 1, step.down)),
        remove: control("Remove", `Remove step ${letter}`, remove),
        buttons: element("div", { className: "mg-buttons" }),
      };
      const innerHTML = text.replace(FORMULA_AND_STOP, '<span class="mg-together">$&</span>');
      const words = element("div", { className: "mg-step-text", id, innerHTML });
      step.item = element("li", { className: "mg-step" }, element("strong", {}, `${letter}.`), words, step.buttons);
      step.item.style.setProperty("--mg-letter", index);
      return step;
    }

    // The same nodes move between the lists, so their formulas are typeset only once.
    function draw() {
      for (const [letter, { buttons, add, up, down, remove }] of steps) {
        buttons.replaceChildren(...(chosen.includes(letter) ? [up, down, remove] : [add]));
        // Not `disabled`, which would lose the keyboard's focus.
        up.ariaDisabled = String(letter === chosen[0]);
        down.ariaDisabled = String(letter === chosen.at(-1));
      }
      offered.replaceChildren(...unused().map((letter) => steps.get(letter).item));
      built.replaceChildren(...chosen.map((letter) => steps.get(letter).item));
      empty.hidden = chosen.length > 0;
    }

    const unused = () => [...steps.keys()].filter((letter) => !chosen.includes(letter));
    const placeOf = (letter) => `Step ${letter} is number ${chosen.indexOf(letter) + 1} of ${chosen.length} in your proof.`;
    const nearest = (letters, place) => steps.get(letters[place] ?? letters.at(-1));

    function changed(news, focusOn) {
      draw();
      focusOn.focus();
      spoken.textContent = news;
      region.replaceChildren();
      keep(answer());
    }

    function add(letter) {
      const place = unused().indexOf(letter);
      chosen.push(letter);
      changed(placeOf(letter), nearest(unused(), place)?.add ?? steps.get(letter).up);
    }

    function remove(letter) {
      const place = chosen.indexOf(letter);
      chosen.splice(place, 1);
      changed(`Step ${letter} is out of your proof.`, nearest(chosen, place)?.remove ?? steps.get(letter).add);
    }

    function move(letter, by, pressed) {
      const place = chosen.indexOf(letter);
      if (!chosen[place + by]) return;
      [chosen[place], chosen[place + by]] = [chosen[place + by], letter];
      changed(placeOf(letter), pressed);
    }

    function check() {
      const feedback = mark(problem, answer());
      showFeedback(region, feedback);
      report(chosen.length ? `${CHECKED} ${answer()}` : "", feedback.status);
    }

    draw();
    if (restored.length > chosen.length) region.append(element("p", { className: "mg-note" }, REWRITTEN));
    else if (!exam && wordsOf(saved)[0] === CHECKED) showFeedback(region, mark(problem, saved));
    const heading = (text) => element("p", { className: "mg-steps-heading mg-label" }, text);
    const parts = [heading("Steps to choose from"), offered, heading("Your proof"), empty, built, spoken];
    const whole = described(element("div", { className: "mg-proof", role: "group", ariaLabel: "Steps of the proof" }, ...parts), card);
    return [whole, ...(exam ? [] : [Object.assign(button("Check", check), { className: "mg-primary" })]), region];
  }

  answerKinds.proof = { form, mark };
})();
