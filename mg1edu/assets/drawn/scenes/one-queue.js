// Chapter 1: one queue, the number present, and the mean wait as it settles.
import { AXIS, drawHeading, drawLevel, drawScale, drawSettling } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { meanNumber, meanWait } from "../model/formulas.js";
import { empirical } from "../model/random.js";
import { whole, withUnit } from "../words.js";
import { Scene } from "./scene.js";

const SPAN = 40; // how much of the past the graph of N(t) shows, in mean services

export class OneQueue extends Scene {
  static heights = { wide: 290, narrow: 370 };
  static warmUp = { screen: 400, paper: 60_000 };
  static key = "A short run can be far from the formula: turn up the speed.";
  /** Each change in the number present, as [time, number]. */
  #steps = [[0, 0]];

  arrived() {
    const { now, present } = this.lane.queue;
    while (this.#steps[1]?.[0] < now - SPAN * this.settings.mean || this.#steps.length > 400) this.#steps.shift();
    this.#steps.push([now, present.length]);
  }

  departed() {
    this.arrived();
  }

  elapsing(span, { queue, tally }) {
    tally.add("present", queue.present.length, span);
  }

  draw(pen, seconds) {
    const [stage, below] = rows(pen.box, pen.narrow ? [0.27, 0.73] : [0.39, 0.61], 8);
    const [number, settling] = pen.narrow ? rows(below, [0.46, 0.54], 6) : columns(below, [0.47, 0.53]);
    this.stages[0].draw(pen, stage, seconds);
    this.#drawNumber(pen, number);
    drawSettling(pen, settling, {
      tally: this.lane.tally,
      formula: meanWait(this.rate, this.lane.law),
      unit: this.settings.unit,
    });
  }

  #drawNumber(pen, box) {
    const { now } = this.lane.queue;
    const [span, base, right] = [SPAN * this.settings.mean, box.y + box.h - (pen.narrow ? 21 : 35), box.x + box.w - 5];
    const formula = meanNumber(this.rate, this.lane.law);
    const top = Math.max(8, 1.6 * formula, ...this.#steps.map(([, number]) => number));
    const plot = drawScale(pen, { ...box, y: box.y + 42, w: box.w - 5, h: base - box.y - 42 }, top, whole);
    const at = (time, number) => [
      Math.max(plot.x, right - ((now - time) / span) * plot.w),
      base - (plot.h * number) / top,
    ];
    const stairs = this.#steps.flatMap(([time, number], i) => [
      at(time, number),
      at(this.#steps[i + 1]?.[0] ?? now, number),
    ]);
    pen.path([at(this.#steps[0][0], 0), ...stairs, at(now, 0)], { fill: "faint", alpha: 0.2 });
    pen.path(stairs, { stroke: "ink", alpha: 0.7 });
    pen.circle(...stairs.at(-1), 4, { fill: "ink" });
    pen.path(
      [
        [plot.x, base],
        [right, base],
      ],
      AXIS,
    );
    if (formula !== null) drawLevel(pen, [plot.x, right], at(now, formula)[1]);
    const past = withUnit(span, this.settings.unit || "units");
    const mean = withUnit(this.lane.tally.mean("present"), "");
    drawHeading(pen, box, {
      title: [`Number present, N(t), in the last ${past}`, `Number present, last ${past}`, "Number present"],
      measured: [`Whole run's mean: ${mean}`, `Run's mean: ${mean}`, `Mean: ${mean}`],
      formula,
      unit: "",
    });
    pen.text(`${past} ago`, plot.x, base + 13, { alpha: 0.75 });
    pen.text("now", box.x + box.w, base + 13, { align: "right", alpha: 0.75 });
  }
}

/** A OneQueue whose numbers come from a form, and not from sliders. */
export class FixedQueue extends OneQueue {
  static sliders = ["speed"];

  /** Whatever the load, arrivals come at a pace that can be watched. */
  get pace() {
    const { load } = this.settings;
    return (super.pace * Math.max(0.2, Math.min(2, load))) / load;
  }

  plans() {
    return this.settings.times ? [{ law: empirical(this.settings.times) }] : super.plans();
  }

  staging() {
    return { walk: 3.75 * this.pace };
  }
}
