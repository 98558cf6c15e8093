// The welcome page: two equally fast clerks, one steady and one erratic, with the same arrivals.
import { GAUGE_HEIGHT, drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { meanWait } from "../model/formulas.js";
import { gamma } from "../model/random.js";
import { Scene } from "./scene.js";

export class TwoClerks extends Scene {
  static heights = { wide: 280, narrow: 290 };
  static warmUp = { screen: 300, paper: 300_000 };

  plans() {
    return [0, this.settings.scv].map((scv) => ({ law: gamma(this.settings.mean, scv) }));
  }

  isTelling() {
    const [steady, erratic] = this.lanes.map(({ queue }) => queue);
    const longJob = erratic.residual > 3 * this.settings.mean || this.settings.scv < 1;
    return longJob && steady.present.length === 2 && erratic.present.length >= 6 && erratic.present.length <= 9;
  }

  get titles() {
    const mean = this.time(this.settings.mean);
    return [`Steady clerk: always ${mean}`, `Erratic clerk: ${mean} on average`];
  }

  /** Each lane's mean wait. */
  get formulas() {
    return this.lanes.map(({ law }) => meanWait(this.rate, law));
  }

  draw(pen, seconds) {
    const [{ titles, formulas }, { unit }] = [this, this.settings];
    const top = this.scaleFor("wait", formulas);
    rows(pen.box, [0.5, 0.5], 12).forEach((row, i) => {
      const [stage, gauge] = pen.narrow ? rows(row, [1, GAUGE_HEIGHT], 4) : columns(row, [1, 185]);
      const { tally } = this.lanes[i];
      this.stages[i].draw(pen, stage, seconds, { title: titles[i], note: i ? [] : SIZE_KEY, captions: !pen.narrow });
      const parts = [[tally.mean("wait"), "waiting"]];
      drawGauge(pen, gauge, {
        label: ["Mean wait so far", "Mean wait"],
        parts,
        formula: formulas[i],
        top,
        unit,
        counting: tally.counting,
      });
    });
  }

  summary() {
    return `Steady clerk: ${this.describeWait(this.lanes[0])} Erratic clerk: ${this.describeWait(this.lanes[1])}`;
  }
}
