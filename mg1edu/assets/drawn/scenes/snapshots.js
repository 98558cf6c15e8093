// Chapter 5: each departure takes a snapshot of those left behind, and the snapshots fill in the chain.
import { drawBars } from "../drawing/charts.js";
import { drawCustomer } from "../drawing/figures.js";
import { columns, rows } from "../drawing/pen.js";
import { numberLaw, transitions } from "../model/formulas.js";
import { counted, num, percent, whole } from "../words.js";
import { Scene } from "./scene.js";

const STATES = [0, 1, 2, 3, 4, 5];

export class Snapshots extends Scene {
  static heights = { wide: 310, narrow: 360 };
  static pace = 0.6;
  static key = "Colour is what the snapshots show. Outlines and marks are the formula's.";
  /** The numbers left behind, the latest last. */
  #film = [];
  /** Seconds on the screen since the latest snapshot. */
  #age = Infinity;

  departed(_, { queue, tally }) {
    const [before, left] = [this.#film.at(-1) ?? 0, queue.present.length];
    if (this.#film.push(left) > 9) this.#film.shift();
    this.#age = 0;
    tally.add("snapshots");
    if (left < STATES.length) tally.add(left);
    if (before >= STATES.length) return;
    tally.add(`from ${before}`);
    if (left < STATES.length) tally.add(`${before} to ${left}`);
  }

  isTelling() {
    const latest = this.#film.slice(-5);
    return latest.at(-1) === 3 && latest.at(-2) === 2 && latest.includes(0) && this.lane.queue.present.length === 3;
  }

  draw(pen, seconds) {
    const { law, tally } = this.lane;
    this.#age += seconds;
    let stage, film, bars, matrix;
    if (pen.narrow) {
      let below;
      [stage, film, below] = rows(pen.box, [1, 76, 200], 6);
      [matrix, bars] = columns(below, [0.56, 0.44], 12);
    } else {
      let left;
      [left, matrix] = columns(pen.box, [1, Math.min(245, pen.box.h - 40)]);
      [stage, film, bars] = rows(left, [0.42, 76, 0.58]);
    }
    this.stages[0].draw(pen, stage, seconds, { captions: false });
    this.#drawFilm(pen, film);
    this.#drawMatrix(pen, matrix);
    const measured = STATES.map((n) => tally.share(n, "snapshots"));
    const label = [`Share of ${counted(tally.count("snapshots"), "snapshot")}`, "Share of all"];
    drawBars(pen, bars, {
      label,
      measured,
      formula: numberLaw(this.rate, law, STATES.length),
      colour: "waiting",
      say: percent,
      counting: tally.counting,
    });
  }

  #drawFilm(pen, box) {
    pen.text(["Snapshots: how many each departure left behind", "Left behind by each departure"], box.x, box.y + 8, {
      within: box,
    });
    const pitch = 62;
    const slide = pitch * Math.exp(-this.#age / 0.1);
    [...this.#film].reverse().forEach((left, age) => {
      const [x, y] = [box.x + box.w - 51 - age * pitch + (age ? slide : 0), box.y + 22];
      if (x < box.x) return;
      pen.rect(
        x,
        y,
        50,
        52,
        { fill: "faint", fillAlpha: 0.1, stroke: age ? "faint" : "serving", width: age ? 1 : 2 },
        3,
      );
      const shown = Math.min(left, 8);
      const apart = Math.min(12, 34 / (shown - 1));
      for (let i = 0; i < shown; i++)
        drawCustomer(pen, x + 25 + (i - (shown - 1) / 2) * apart, y + 27, { w: 10, h: 12, colour: "waiting" });
      if (age || slide < 8) pen.text(whole(left), x + 25, y + 40, { align: "center", bold: true });
      if (age)
        pen.path(
          [
            [x + 54, y + 22],
            [x + 58, y + 26],
            [x + 54, y + 30],
          ],
          { stroke: "faint" },
        );
    });
  }

  /** The transition matrix. A square's area is the share of the steps from state i that went to state j. */
  #drawMatrix(pen, box) {
    const { law, tally } = this.lane;
    const [left, top] = [box.x + pen.measure("from 0") + 5, box.y + 37];
    const cell = Math.min(box.x + box.w - left, box.h - 74) / STATES.length;
    const formula = this.stable && transitions(this.rate, law, STATES.length);
    const square = (i, j, share, look) => {
      const side = cell * Math.sqrt(share);
      if (side > 1) pen.rect(left + (j + 0.5) * cell - side / 2, top + (i + 0.5) * cell - side / 2, side, side, look);
    };
    pen.text(["From one snapshot to the next", "One snapshot to the next"], box.x, box.y + 8, { within: box });
    pen.text("to", left - 5, top - 10, { align: "right", alpha: 0.75 });
    for (const i of STATES) {
      pen.text(`from ${i}`, box.x, top + (i + 0.5) * cell, { alpha: 0.75 });
      pen.text(String(i), left + (i + 0.5) * cell, top - 10, { align: "center", alpha: 0.75 });
      for (const j of STATES) {
        square(i, j, 0.88, { fill: "faint", alpha: 0.1 });
        square(i, j, tally.share(`${i} to ${j}`, `from ${i}`), { fill: "waiting", alpha: tally.counting ? 0.85 : 0.3 });
        if (formula) square(i, j, formula[i][j], { stroke: "ink", width: 1 });
      }
    }
    const [from, to] = this.#film.slice(-2);
    if (from in STATES && to in STATES) square(from, to, 1, { stroke: "serving", width: 2.5 });
    const y = top + STATES.length * cell + 12;
    pen.text(["area = chance of that step", "area = chance"], box.x, y, { alpha: 0.75, within: box });
    const [, keyEnd] = pen.text(formula ? "outline: formula" : "no formula", box.x, y + 17, { alpha: 0.75 });
    const right = box.x + box.w;
    if (to !== undefined)
      pen.text([`latest: ${from} → ${to}`, `${from} → ${to}`], right, y + 17, {
        align: "right",
        bold: true,
        room: right - keyEnd - 8,
      });
  }

  summary() {
    const { law, tally } = this.lane;
    if (!tally.count("snapshots")) return "No snapshot has been counted yet.";
    const formula = numberLaw(this.rate, law, 1);
    return (
      `The latest departures left ${this.#film.slice(-4).join(", ")} behind. Of ${counted(tally.count("snapshots"), "snapshot")}, a share ` +
      `${num(tally.share(0, "snapshots"))} show an empty system. ${formula ? `The formula gives ${num(formula[0])}` : "There is no formula"}.`
    );
  }
}
