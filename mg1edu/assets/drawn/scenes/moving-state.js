// Chapter 4: the state (N, X) moves on the flow diagram, and the time on each line adds up to p_k.
import { AXIS } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { numberLaw } from "../model/formulas.js";
import { num, percent } from "../words.js";
import { Scene } from "./scene.js";

const TOP = 5; // the top line stands for this many or more
const LONGEST = 2.5; // the end of the axis, in mean services
const MOVES = [
  ["time passes", "waiting", [14, 0]],
  ["arrival", "arriving", [0, -14]],
  ["departure", "serving", [-14, 7]],
];

export class MovingState extends Scene {
  static heights = { wide: 340, narrow: 350 };
  static pace = 0.5;
  static key = "Time moves the state right, an arrival moves it up, and a departure sends it down to the left edge.";
  /** The latest jumps. Each has a colour, and goes `from` one [N, X] `to` another. */
  #jumps = [];

  get state() {
    const { present } = this.lane.queue;
    return [present.length, present.length ? present[0].size - present[0].left : 0];
  }

  #jump(colour, from) {
    if (this.#jumps.push({ colour, from, to: this.state }) > 5) this.#jumps.shift();
  }

  arrived() {
    const [number, elapsed] = this.state;
    this.#jump("arriving", [number - 1, elapsed]);
  }

  departed({ size }) {
    this.#jump("serving", [this.state[0] + 1, size]);
  }

  elapsing(span, { queue, tally }) {
    tally.add("time", 1, span);
    tally.add(Math.min(TOP, queue.present.length), 1, span);
  }

  isTelling() {
    const [[number, elapsed], { mean }] = [this.state, this.settings];
    const clear = this.#jumps.every(
      ({ from }) => from[0] < TOP && (!from[0] || from[1] > mean / 4) && from[1] < LONGEST * mean,
    );
    return (
      number === 3 &&
      !this.#jumps[0].from[0] &&
      clear &&
      elapsed > this.#jumps.at(-1).to[1] + mean / 4 &&
      this.#jumps.some(({ colour }) => colour === "serving")
    );
  }

  #shares() {
    const p = numberLaw(this.rate, this.lane.law, TOP);
    const formula = p && [...p, p.reduce((rest, share) => rest - share, 1)];
    return Array.from({ length: TOP + 1 }, (_, k) => [this.lane.tally.share(k, "time"), formula?.[k] ?? null]);
  }

  draw(pen, seconds) {
    const [stage, key, below] = rows(pen.box, [0.3, 18, 0.7], 6);
    const [diagram, shares] = columns(below, [1, pen.narrow ? 84 : 170], pen.narrow ? 10 : 24);
    this.stages[0].draw(pen, stage, seconds, { captions: false });
    let x = key.x;
    for (const [name, stroke, [dx, dy]] of MOVES) {
      pen.arrow([x + 8 - dx / 2, key.y + 9 - dy / 2], [x + 8 + dx / 2, key.y + 9 + dy / 2], { stroke, width: 2 });
      x = pen.text(name, x + 20, key.y + 9)[1] + (pen.narrow ? 8 : 18);
    }
    const yOf = (number) => below.y + below.h - 30 - ((below.h - 56) * Math.min(TOP, number)) / TOP;
    this.#drawDiagram(pen, diagram, yOf);
    this.#drawShares(pen, shares, yOf);
  }

  #drawDiagram(pen, box, yOf) {
    const [left, right, { mean }] = [box.x + (pen.narrow ? 30 : 62), box.x + box.w - 8, this.settings];
    const at = ([number, elapsed]) => [left + (right - left) * Math.min(1, elapsed / (LONGEST * mean)), yOf(number)];
    for (let k = 0; k <= TOP; k++) {
      const name = k < TOP ? String(k) : `${TOP}+`;
      pen.text(pen.narrow ? name : `N = ${name}`, box.x, yOf(k), { alpha: 0.75 });
      if (k)
        pen.path(
          [
            [left, yOf(k)],
            [right, yOf(k)],
          ],
          AXIS,
        );
    }
    pen.circle(left, yOf(0), 3, { fill: "faint" });
    if (!pen.narrow) pen.text("empty", box.x, yOf(0) + 15, { alpha: 0.75 });
    const axis = yOf(0) + 11;
    pen.path(
      [left, right].map((x) => [x, axis]),
      AXIS,
    );
    for (const elapsed of [0, mean, 2 * mean]) {
      const [x] = at([0, elapsed]);
      pen.path(
        [axis, axis + 4].map((y) => [x, y]),
        AXIS,
      );
      pen.text(elapsed ? this.time(elapsed) : "0", x, axis + 12, { align: "center", alpha: 0.75 });
    }
    pen.text(["Elapsed service X →", "X →"], right, yOf(0) + 1, { align: "right", room: right - left - 30 });
    this.#jumps.forEach(({ colour, from, to }, i) => {
      const alpha = 1 - 0.17 * (this.#jumps.length - 1 - i);
      pen.arrow(at(from), at(to), { stroke: colour, width: 2.2, alpha });
      pen.arrow(at(to), at(this.#jumps[i + 1]?.from ?? this.state), { stroke: "waiting", width: 3, alpha });
    });
    pen.circle(...at(this.state), 6.5, { fill: "ink" });
    const [number, elapsed] = [this.state[0], Number(this.state[1].toPrecision(2))];
    const wordings = [
      `● now: N = ${number} present, X = ${this.time(elapsed)} into the service`,
      `● N = ${number} present, X = ${this.time(elapsed)}`,
      `● N = ${number}, X = ${num(elapsed)}`,
    ];
    pen.text(wordings, box.x, box.y + 7, { bold: true, room: box.w });
  }

  #drawShares(pen, box, yOf) {
    const shares = this.#shares();
    const top = Math.max(0.4, ...shares.flat());
    const width = (share) => ((box.w - pen.measure("100%") - 4) * share) / top;
    pen.text(["Share of the time", "Time there"], box.x, box.y + 7, { within: box });
    shares.forEach(([measured, formula], k) => {
      pen.rect(box.x, yOf(k) - 6, width(measured), 12, { fill: "faint", alpha: this.lane.tally.counting ? 0.7 : 0.25 });
      pen.text(percent(measured), box.x + box.w, yOf(k), { align: "right" });
      if (formula !== null)
        pen.path(
          [-9, 9].map((dy) => [box.x + width(formula), yOf(k) + dy]),
          { stroke: "ink", width: 2 },
        );
    });
    pen.text(this.stable ? "ticks: formula" : "no formula", box.x, yOf(0) + 23, { alpha: 0.75 });
  }

  summary() {
    const [[number, elapsed], [measured, formula]] = [this.state, this.#shares()[TOP]];
    const against = formula === null ? "There is no formula" : `The formula gives ${num(formula)}`;
    return `N is ${number} and X is ${this.time(elapsed)}. The share of the time with ${TOP} or more present is ${measured === null ? "not yet measured" : num(measured)}. ${against}.`;
  }
}
