// Chapter 3: one customer's wait, split into the residual and the work in line.
import { GAUGE_HEIGHT, drawGauge } from "../drawing/charts.js";
import { rows } from "../drawing/pen.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { meanResidual, meanWait, meanWorkInLine } from "../model/formulas.js";
import { num } from "../words.js";
import { Scene } from "./scene.js";

const MOST_PIECES = 60;

export class TaggedCustomer extends Scene {
  static heights = { wide: 300, narrow: 300 };
  static buttons = { "Tag the next arrival": "tagNext", "Add a customer": "add" };
  static key = "Green is tagged. Orange is the residual that they found, and blue is the work in line.";
  /** Who is followed: the `customer`, the `residual` and the work `inLine` that they found, and its first `pieces`. */
  #tagged = null;
  #wantsNext = true;
  /** The work in the system, kept as a running sum so that a long line costs no more than a short one. */
  #work = 0;

  staging() {
    const isNext = ({ id }) => this.#wantsNext && id === this.run.arrivals.upcoming(0).id;
    const isTagged = (customer) => (this.#wantsNext ? isNext(customer) : customer === this.#tagged.customer);
    return {
      look: (customer) =>
        isTagged(customer)
          ? { colour: "arriving" }
          : customer.id < 0 && customer.start === null
            ? { colour: "waiting" }
            : {},
    };
  }

  tagNext() {
    this.#wantsNext = true;
  }

  add() {
    this.tagNext();
    super.add();
  }

  elapsing(span) {
    this.#work = Math.max(0, this.#work - span);
  }

  arrived(customer, { queue, tally }) {
    const ahead = queue.present.length - 1;
    const residual = ahead ? queue.residual : 0;
    const inLine = ahead > 1 ? this.#work - residual : 0;
    this.#work = residual + inLine + customer.size;
    tally.add("residual", residual);
    tally.add("in line", inLine);
    if (!this.#wantsNext) return;
    const pieces = queue.present.slice(0, Math.min(ahead, MOST_PIECES)).map(({ id, left }) => ({ id, left }));
    [this.#tagged, this.#wantsNext] = [{ customer, residual, inLine, ahead, pieces }, false];
  }

  departed(customer) {
    if (customer === this.#tagged?.customer) this.tagNext();
  }

  isTelling() {
    const { ahead, residual, customer } = this.#tagged ?? {};
    const { mean } = this.settings;
    return (
      ahead >= 3 &&
      ahead <= 6 &&
      residual > 0.8 * mean &&
      customer.size > mean / 2 &&
      this.run.now - customer.arrival < mean / 3
    );
  }

  draw(pen, seconds) {
    const [{ law, tally }, { unit }] = [this.lane, this.settings];
    const [stage, split, gauge] = rows(pen.box, [1, 112, GAUGE_HEIGHT], 4);
    this.stages[0].draw(pen, { ...stage, y: stage.y + 16, h: stage.h - 16 }, seconds, { note: [], captions: false });
    const you = [...this.stages[0].figures.values()].find(({ colour }) => colour === "arriving");
    let keyRoom = stage.w;
    if (you && you.x > 0) {
      const top = this.stages[0].floor - you.lift - you.h - 8;
      pen.path(
        [
          [you.x - 4, top - 5],
          [you.x + 4, top - 5],
          [you.x, top],
        ],
        { fill: "arriving" },
      );
      const [start] = pen.text("tagged", you.x, Math.max(8, top - 14), { align: "center", bold: true });
      if (top < 40) keyRoom = start - 8;
    }
    pen.text(SIZE_KEY, stage.x, stage.y + 8, { alpha: 0.75, room: keyRoom });
    if (this.#tagged) this.#drawSplit(pen, split);
    drawGauge(pen, gauge, {
      label: ["Mean over all arrivals: residual + work in line", "Mean over all arrivals"],
      parts: [
        [tally.mean("residual"), "serving"],
        [tally.mean("in line"), "waiting"],
      ],
      formula: meanWait(this.rate, law),
      sum: [meanResidual(this.rate, law), meanWorkInLine(this.rate, law)],
      unit,
      counting: tally.counting,
    });
  }

  /** The pieces lie in the order of the line, so the wait is used up from the right. */
  #drawSplit(pen, box) {
    const { customer, residual, inLine, ahead, pieces } = this.#tagged;
    const [stage, y, wait] = [this.stages[0], box.y + 36, residual + inLine];
    const waited = Math.min(wait, this.run.now - customer.arrival);
    const right = stage.desk + (pen.narrow ? 50 : 0);
    const xOf = (time) => right - ((right - box.x) * time) / Math.max(wait, 6 * this.settings.mean);
    if (!ahead)
      return pen.text(
        ["The tagged customer found the server idle: no wait", "Found the server idle: no wait"],
        right,
        y + 11,
        { align: "right", bold: true },
      );
    const bar = (from, to, look) => pen.rect(xOf(to), y, Math.max(0.5, xOf(from) - xOf(to) - 1.5), 22, look, 2);
    const piece = (from, to, fill) => {
      bar(from, to, { fill, alpha: 0.3 });
      if (waited < to) bar(Math.max(from, waited), to, { fill });
    };
    let from = 0;
    pieces.forEach(({ id, left }, i) => {
      const [colour, figure] = [i ? "waiting" : "serving", stage.figures.get(id)];
      piece(from, from + left, colour);
      const middle = xOf((Math.max(from, waited) + from + left) / 2);
      if (figure && waited < from + left)
        pen.link([figure.x, stage.floor + 2], [middle, y], { stroke: colour, alpha: 0.6, width: 1.2 }, true);
      from += left;
    });
    if (ahead > pieces.length) piece(from, wait, "waiting");
    const [start] = pen.text(
      `residual${pen.narrow ? "" : " on arrival"}: ${this.time(residual)}`,
      xOf(residual / 2),
      y + 33,
      {
        align: "center",
        within: { ...box, x: box.x + box.w / 2, w: box.w / 2 },
      },
    );
    const within = { ...box, w: start - box.x - (pen.narrow ? 14 : 28) };
    if (ahead > 1)
      pen.text(
        [
          `${ahead - 1} in line on arrival, with ${this.time(inLine)} of work`,
          `in line on arrival: ${this.time(inLine)}`,
          `in line: ${num(inLine)}`,
        ],
        xOf(residual + inLine / 2),
        y + 33,
        { align: "center", within },
      );
    const sum = `${num(residual)} + ${num(inLine)} = ${this.time(wait)}`;
    pen.text([`The tagged customer waits ${sum}`, `Waits ${sum}`], xOf(wait / 2), y + 54, {
      align: "center",
      bold: true,
    });
  }

  summary() {
    const [{ law, tally }, { residual, inLine }] = [this.lane, this.#tagged ?? {}];
    const tagged = this.#tagged
      ? `The tagged customer found a residual of ${this.time(residual)}, and ${this.time(inLine)} of work in line. `
      : "";
    return (
      `${tagged}Over all arrivals, the mean residual is ${this.compare(tally.mean("residual"), meanResidual(this.rate, law))}. ` +
      `The mean work in line is ${this.compare(tally.mean("in line"), meanWorkInLine(this.rate, law))}.`
    );
  }
}
