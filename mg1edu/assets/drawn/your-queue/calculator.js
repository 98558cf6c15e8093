// "Your queue": a form, and all that follows from the numbers in it. Text is only ever added as text.
import { button, element } from "../controls.js";
import { isStable, load, meanResponse, meanWait } from "../model/formulas.js";
import { Player } from "../player.js";
import { FixedQueue } from "../scenes/one-queue.js";
import { counted, num, whole, withUnit } from "../words.js";
import { Form } from "./form.js";
import { CUSTOMERS, LEVELS, canSettle, simulatePercentiles } from "./percentiles.js";
import { BadInput, readQueue, readTarget } from "./reading.js";
import { limitsOf, loadDigits, meansOf, pythonFor } from "./working.js";

const TYPING_PAUSE_MS = 250;
const box = (name, ...children) => element("div", { className: `mg-${name}` }, ...children);
const heading = (words) => element("p", { className: "mg-heading", role: "heading", ariaLevel: "2" }, words);
const note = (words) => element("p", { className: "mg-note" }, words);
const withSubscripts = (formula) => formula.split(/_(\w)/).map((part, i) => (i % 2 ? element("sub", {}, part) : part));

function workedRows(rows) {
  const row = ([name, formula, numbers, result]) => {
    const steps = [
      element("span", {}, ...withSubscripts(formula)),
      " ",
      element("span", {}, `${formula && "= "}${numbers}`),
    ];
    return element(
      "div",
      {},
      element("dt", {}, name),
      element("dd", { className: "mg-steps" }, ...steps),
      element("dd", { className: "mg-value" }, result),
    );
  };
  return element("dl", { className: "mg-working" }, ...rows.map(row));
}

/** Returns [result, null], or [null, the BadInput that was thrown]. */
function attempt(read, typed) {
  try {
    return [read(typed), null];
  } catch (error) {
    if (error instanceof BadInput) return [null, error];
    throw error;
  }
}

export class Calculator {
  #timer = null;
  /** What the drawing and the percentiles were made from. A new target changes neither. */
  #shown = null;

  constructor(holder, typed, description, ownsAddress) {
    Object.assign(this, { holder, description });
    this.form = new Form(typed, ownsAddress, () => this.#update());
    const { rate, mean, sd, unit, per, times, target } = this.form.rows;
    for (const part of ["verdict", "drawing", "means", "percentiles", "limits"]) this[part] = box(part);
    this.verdict.role = this.limits.role = "status";
    this.python = element("pre", { tabIndex: 0, role: "group", ariaLabel: "The Python" });
    this.sharing = element("span", { className: "mg-note", role: "status" });
    const copiers = [this.#copier("Copy the Python", () => this.python.textContent)];
    if (ownsAddress)
      copiers.push(this.#copier("Copy a link to this queue", () => new URL(this.form.address, location.href).href));
    this.caution = note("Below is one simulated run, whose means can take many thousands of customers to settle.");
    this.results = box(
      "results",
      this.caution,
      this.drawing,
      ...[heading("The means, exactly"), this.means, heading("Percentiles, simulated"), this.percentiles],
      ...[heading("How much can it take?"), box("fields", target), this.limits],
      ...[heading("The same in Python"), this.python, box("buttons", ...copiers, this.sharing)],
    );
    holder.replaceChildren(box("fields", rate, mean, sd, per, unit, times), this.verdict, this.results);
    this.#update();
  }

  close() {
    clearTimeout(this.#timer);
    this.player?.close();
  }

  /** For the PDF, which has no controls. */
  still() {
    this.close();
    if (this.#shown) this.#showPercentiles(readQueue(this.form.typed));
    this.player?.still();
    for (const input of Object.values(this.form.inputs)) {
      if (input.value) input.replaceWith(element("b", {}, input.value));
      else input.parentElement.remove();
    }
  }

  #copier(label, text) {
    return button(label, async () => {
      try {
        await navigator.clipboard.writeText(text());
        this.sharing.textContent = "Copied.";
      } catch {
        this.sharing.textContent = "The browser would not copy it. Select the text or the address, and copy that.";
      }
    });
  }

  #update() {
    const { form } = this;
    const [[queue, fault], [target, targetFault]] = [
      attempt(readQueue, form.typed),
      attempt(readTarget, form.typed.target),
    ];
    const moments = queue?.times && { mean: queue.law.mean, sd: queue.sd.value };
    form.overrule(moments && { mean: num(moments.mean, 6), sd: num(moments.sd, 6) });
    form.blame(fault?.field, targetFault?.field);
    const fits = form.makeAddress(moments);
    this.sharing.textContent = "";
    this.results.hidden = !queue;
    this.verdict.dataset.state = fault ? "refused" : isStable(queue.rate.value, queue.law) ? "stable" : "overloaded";
    this.verdict.replaceChildren(element("p", {}, ...(fault ? [fault.message] : this.#verdict(queue))));
    if (!queue) return;
    this.caution.hidden = !isStable(queue.rate.value, queue.law);
    form.nameTargetUnit(queue.unit);
    if (moments)
      this.verdict.append(
        note(
          `From ${counted(queue.times.length, "pasted time")}.${fits ? "" : " They are too many for the address, which holds only their mean and standard deviation."}`,
        ),
      );
    this.means.replaceChildren(workedRows(meansOf(queue)));
    const advice = targetFault?.message ?? "Type a target w, to see the highest load that meets it.";
    this.limits.replaceChildren(target ? workedRows(limitsOf(queue, target)) : element("p", {}, advice));
    this.python.textContent = pythonFor(queue, target);
    this.#simulate(queue);
  }

  #verdict({ rate: { value: rate, scale }, law, unit, per }) {
    const [rho, time] = [load(rate, law), (value) => element("b", {}, withUnit(value, unit, 4))];
    if (isStable(rate, law)) {
      const busy = element("b", {}, `${num(100 * rho, loadDigits(rho) - 1)}%`);
      return [
        "The server is busy ",
        busy,
        " of the time. A customer waits ",
        time(meanWait(rate, law)),
        " on average, and is in the system for ",
        time(meanResponse(rate, law)),
        ".",
      ];
    }
    const most = `${num(scale / law.mean, 4)}${per || unit ? `\u00a0per\u00a0${per || unit}` : ""}`;
    return [
      element("b", {}, `Overloaded: ρ = ${num(rho, 4)}.`),
      ` Work comes at least as fast as it is done, so the line never settles and there is no mean wait. The arrival rate must be below ${most}.`,
      per ? "" : " Check that the rate and the times use the same unit.",
    ];
  }

  #simulate(queue) {
    const source = JSON.stringify({ ...this.form.typed, target: "" });
    if (source === this.#shown) return;
    this.#shown = source;
    this.close();
    const { rate, law, sd, times, unit } = queue;
    const settings = {
      load: load(rate.value, law),
      mean: law.mean,
      scv: (sd.value / law.mean) ** 2,
      times,
      unit,
      seed: 1,
    };
    const paused = this.player?.playing === false;
    this.player = new Player(this.drawing, FixedQueue, settings, this.description);
    if (paused) this.player.play(false);
    this.percentiles.replaceChildren(note("Simulating…"));
    this.#timer = setTimeout(() => this.#showPercentiles(queue), TYPING_PAUSE_MS);
  }

  #showPercentiles({ rate: { value: rate }, law, sd, times, unit }) {
    const say = (words) => this.percentiles.replaceChildren(element("p", {}, words));
    if (!isStable(rate, law)) return say("There are none: in overload the waits grow without limit.");
    if (!canSettle(rate, law))
      return say(
        `None are shown: this queue is too slow to settle in ${whole(CUSTOMERS)} customers. The Python below works them out exactly.`,
      );
    const { wait, response } = simulatePercentiles(rate, law);
    const cell = (estimate) => {
      const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((time) =>
        Number(time.toPrecision(3)),
      );
      const interval = low === high ? "" : `${num(low)} to ${num(high)}`;
      return element("td", {}, element("b", {}, `≈ ${withUnit(value, unit)}`), element("small", {}, interval));
    };
    const row = (level, i) =>
      element("tr", {}, element("th", { scope: "row" }, `${100 * level}% within`), cell(wait[i]), cell(response[i]));
    const head = element(
      "tr",
      {},
      ...["Simulated", "Wait", "In the system"].map((name) => element("th", { scope: "col" }, name)),
    );
    const shape = times ? "drawn from your pasted times" : sd.value ? "taken to be gamma" : "constant";
    this.percentiles.replaceChildren(
      element("table", {}, element("thead", {}, head), element("tbody", {}, ...LEVELS.map(row))),
      note(
        `From ${whole(CUSTOMERS)} simulated customers, with 95% intervals. Services are ${shape}. Unlike the means, percentiles depend on that shape.`,
      ),
    );
  }
}
