// Chapter 8: four disciplines race on the same jobs.
import { drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { meanResponse } from "../model/formulas.js";
import { shortAndLong } from "../model/random.js";
import { Scene } from "./scene.js";

const NAMES = { fifo: "In order (FIFO)", sjf: "Shortest first", ps: "Sharing", srpt: "Least left (SRPT)" };

export class Race extends Scene {
  static heights = { wide: 330, narrow: 320 };
  static warmUp = { screen: 300, paper: 60_000 };
  static buttons = { "Add a job": "add" };
  static key = "Every lane gets the same jobs. Size shows the work left, and orange is being served.";

  plans() {
    return Object.keys(NAMES).map((discipline) => ({
      law: shortAndLong(this.settings.mean, this.settings.scv),
      discipline,
    }));
  }

  isTelling() {
    const [fifo, sjf, ps, srpt] = this.lanes.map(({ queue }) => queue.present.length);
    return fifo >= 6 && fifo <= 8 && sjf < fifo && ps > srpt && srpt === 2;
  }

  #formula({ law, queue }) {
    return meanResponse(this.rate, law, queue.discipline);
  }

  draw(pen, seconds) {
    const top = 1.25 * Math.max(...this.lanes.map((lane) => this.#formula(lane) ?? lane.tally.mean("stay")));
    rows(pen.box, [0.25, 0.25, 0.25, 0.25], 6).forEach((row, i) => {
      const [stage, gauge] = columns(row, [1, pen.narrow ? 98 : 190], pen.narrow ? 6 : 24);
      const { queue, tally } = this.lanes[i];
      this.stages[i].draw(pen, stage, seconds, { title: NAMES[queue.discipline], captions: false });
      const [parts, formula] = [[[tally.mean("stay"), "waiting"]], this.#formula(this.lanes[i])];
      drawGauge(pen, gauge, {
        label: ["Mean stay", "Stay"],
        parts,
        formula,
        top,
        unit: this.settings.unit,
        counting: tally.counting,
      });
    });
  }

  summary() {
    const describe = (lane) =>
      `${lane.queue.present.length} present, mean stay ${this.compare(lane.tally.mean("stay"), this.#formula(lane))}.`;
    return this.lanes.map((lane) => `${NAMES[lane.queue.discipline]}: ${describe(lane)}`).join(" ");
  }
}
