// Chapter 8: four disciplines race on the same jobs.
import { drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { meanResponse } from "../model/formulas.js";
import { shortAndLong } from "../model/random.js";
import { Scene } from "./scene.js";

const NAMES = { fifo: "In order (FIFO)", sjf: "Shortest first", ps: "Sharing", srpt: "Least left (SRPT)" };
const NOTES = {
  fifo: [SIZE_KEY, "size = work"],
  sjf: ["never interrupts", "no interrupts"],
  ps: "serves all at once",
  srpt: ["may interrupt", "interrupts"],
};

export class Race extends Scene {
  static heights = { wide: 330, narrow: 320 };
  static warmUp = { screen: 300, paper: 60_000 };
  static buttons = { "Add a job": "add" };
  static key = "Every lane gets the same jobs. Orange is being served. A stay is the wait plus the service.";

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
    const top = this.scaleFor(
      "stay",
      this.lanes.map((lane) => this.#formula(lane)),
    );
    rows(pen.box, [0.25, 0.25, 0.25, 0.25], 6).forEach((row, i) => {
      const [stage, gauge] = columns(row, [1, pen.narrow ? 110 : 215], pen.narrow ? 6 : 16);
      const { queue, tally } = this.lanes[i];
      this.stages[i].draw(pen, stage, seconds, {
        title: NAMES[queue.discipline],
        note: NOTES[queue.discipline],
        captions: false,
      });
      const [parts, formula] = [[[tally.mean("stay"), "waiting"]], this.#formula(this.lanes[i])];
      drawGauge(pen, gauge, {
        label: ["Mean wait + service", "Wait + service", "Stay"],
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
