// Chapter 2: the sawtooth is drawn as the server works, and observers land on it.
import { GAUGE_HEIGHT, drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { Teeth } from "../drawing/teeth.js";
import { PoissonArrivals } from "../model/arrivals.js";
import { meanExcess, meanResidual } from "../model/formulas.js";
import { seeded, shortAndLong } from "../model/random.js";
import { counted } from "../words.js";
import { Scene } from "./scene.js";

const SPAN = 26; // in mean services

export class Sawtooth extends Scene {
  static heights = { wide: 340, narrow: 380 };
  static buttons = { "Drop an observer": "drop", "Add a customer": "add" };
  static key = "Observers land at random. Tap the sawtooth to drop your own, who is not counted.";
  #teeth = new Teeth(SPAN * this.settings.mean);
  #rain = new PoissonArrivals(0.45 / this.settings.mean, this.settings.seed + 1);
  #random = seeded(this.settings.seed + 2);
  #landed = [];
  /** The reader's observer: a `time`, and how far it has still to `fall`. */
  #yours = null;
  #place = null;

  plans() {
    return [{ law: shortAndLong(this.settings.mean, this.settings.scv) }];
  }

  started({ start, size }) {
    this.#teeth.add(start, size, "serving");
  }

  elapsing(span, { queue, tally }) {
    const { now, residual, inService } = queue;
    tally.add("height", inService ? residual - span / 2 : 0, span);
    while (this.#rain.upcoming(0).arrival < now + span) {
      const { arrival } = this.#rain.take();
      const left = inService ? residual - (arrival - now) : 0;
      if (inService) tally.add("seen", left);
      if (this.#landed.push([arrival, left]) > 40) this.#landed.shift();
    }
  }

  isTelling() {
    const { queue, law } = this.lane;
    const long = law.atoms.at(-1)[0];
    const earlier = this.#teeth.at(queue.now - 0.6 * this.#teeth.span)?.length === long;
    return earlier && queue.residual > 0.3 * long && queue.residual < 0.6 * long && queue.present.length < 8;
  }

  drop(time = this.run.now - this.#random() * Math.min(this.run.now, 0.9 * this.#teeth.span)) {
    this.#yours = { time, fall: 1 };
  }

  tap(x, y) {
    if (y < this.stages[0].floor + 20) return this.add();
    const [[left], [right]] = [this.run.now - this.#teeth.span, this.run.now].map((time) => this.#place(time, 0));
    this.drop(Math.max(0, this.run.now - (this.#teeth.span * Math.max(0, right - x)) / (right - left)));
  }

  /** What the reader's observer found, in a long wording and a short one. */
  #finding() {
    if (!this.#yours || this.#yours.time < this.run.now - this.#teeth.span) return [];
    const tooth = this.#teeth.at(this.#yours.time);
    if (!tooth) return ["Your observer finds the server idle", "idle"];
    const left = `${this.time(tooth.start + tooth.length - this.#yours.time)} left`;
    return [
      `Your observer finds ${left} of a job of ${this.time(tooth.length)}`,
      `Yours: ${left} of ${this.time(tooth.length)}`,
    ];
  }

  draw(pen, seconds) {
    const [{ law, tally }, { unit }] = [this.lane, this.settings];
    const [stage, chart, below] = rows(pen.box, [0.42, 0.58, pen.narrow ? 2 * GAUGE_HEIGHT + 4 : GAUGE_HEIGHT], 10);
    this.stages[0].draw(pen, stage, seconds);
    this.#place = this.#teeth.draw(pen, chart, {
      now: this.run.now,
      nowX: this.stages[0].desk - 14,
      top: Math.max(law.atoms.at(-1)[0], 2 * law.mean),
      unit,
    });
    pen.text(["R(t): what is left of the job in service", "R(t): service left"], chart.x, chart.y + 8, {
      room: chart.w - 90,
    });
    this.#drawObservers(pen, chart, seconds);

    const [first, second] = pen.narrow ? rows(below, [0.5, 0.5], 4) : columns(below, [0.5, 0.5]);
    const top = Math.max(1.6 * meanExcess(law), 1.3 * law.mean, tally.mean("height"), tally.mean("seen"));
    const shared = { top, unit, counting: tally.counting };
    const [height, seen] = ["height", "seen"].map((name) => [[tally.mean(name), "serving"]]);
    drawGauge(pen, first, {
      ...shared,
      label: ["Average height, idle time included", "Average height"],
      parts: height,
      formula: meanResidual(this.rate, law),
    });
    const label = ["Time left, for those who find it busy", "Time left, if found busy"];
    drawGauge(pen, second, {
      ...shared,
      label,
      parts: seen,
      formula: this.stable ? meanExcess(law) : null,
      yardstick: [law.mean, "mean job"],
    });
  }

  #drawObservers(pen, chart, seconds) {
    const { now } = this.run;
    const observer = (time, left, fall, colour) => {
      const [[x, base], [, landing]] = [this.#place(time, 0), this.#place(time, left)];
      const y = landing + (chart.y + 14 - landing) * fall;
      if (time < now - this.#teeth.span || x > chart.x + chart.w - 8) return;
      if (fall > 0.02) {
        pen.circle(x, y - 13, 7, { fill: colour, alpha: 0.45 }, Math.PI);
        pen.path(
          [
            [x - 7, y - 13],
            [x, y - 3],
            [x + 7, y - 13],
          ],
          { stroke: colour, width: 1, alpha: 0.6 },
        );
      } else
        pen.path(
          [
            [x, y],
            [x, base],
          ],
          { stroke: colour, width: colour === "ink" ? 1 : 3, alpha: 0.7 },
        );
      pen.circle(x, y, colour === "ink" ? 4.5 : 6, {
        fill: "white",
        stroke: colour,
        width: colour === "ink" ? 1.2 : 2.5,
      });
      pen.circle(x, y, 2, { fill: "black" });
    };
    pen.clipped({ ...chart, y: chart.y - 8, h: chart.h + 8 }, () => {
      for (const [time, left] of this.#landed) observer(time, left, 0, "ink");
      for (let i = 0; i < 5; i++) {
        const toGo = this.#rain.upcoming(i).arrival - now;
        const fall = toGo / (0.17 * this.#teeth.span);
        if (fall < 1) observer(now + toGo, Math.max(0, this.lane.queue.residual - toGo), fall, "ink");
      }
      if (!this.#finding().length) return;
      const [{ time }, tooth] = [this.#yours, this.#teeth.at(this.#yours.time)];
      this.#yours.fall = Math.max(0, this.#yours.fall - seconds / 0.4);
      observer(time, tooth ? tooth.start + tooth.length - time : 0, this.#yours.fall, "arriving");
    });
    const within = { ...chart, w: this.stages[0].desk - 40 - chart.x };
    const wordings = this.#finding().length
      ? this.#finding()
      : ["◉ observers, who land at random moments", "◉ random observers"];
    pen.text(wordings, chart.x, chart.y + chart.h - 7, { within, bold: this.#finding().length > 0 });
  }

  summary() {
    const { law, tally } = this.lane;
    return [
      ...this.#finding().slice(0, 1),
      `The sawtooth's average height is ${this.compare(tally.mean("height"), meanResidual(this.rate, law))}`,
      `The mean time left for ${counted(tally.count("seen"), "observer")} who found the server busy is ` +
        `${this.compare(tally.mean("seen"), this.stable ? meanExcess(law) : null)}.`,
    ].join(". ");
  }
}
