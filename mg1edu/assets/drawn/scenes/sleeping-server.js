// Chapter 9: the same customers meet a server that stays awake, and one that naps whenever it is empty.
import { GAUGE_HEIGHT, drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { Teeth } from "../drawing/teeth.js";
import { meanWait } from "../model/formulas.js";
import { Scene } from "./scene.js";

export class SleepingServer extends Scene {
  static heights = { wide: 310, narrow: 370 };
  static sliders = ["load", "scv", "nap", "speed"];
  static pace = 1.5;
  static warmUp = { screen: 100, paper: 60_000 };
  static key = "Purple is asleep. A nap is never cut short, so whoever comes during it must wait.";
  #teeth = new Teeth(36 * this.settings.mean);

  plans() {
    const [awake] = super.plans();
    return [awake, { ...awake, nap: this.settings.nap }];
  }

  staging() {
    return { walk: 4 };
  }

  started({ start, size }, lane) {
    if (lane !== this.lane) this.#teeth.add(start, size, "serving");
  }

  dozed(length, { queue }) {
    this.#teeth.add(queue.now, length, "asleep");
  }

  isTelling() {
    const { queue } = this.lanes[1];
    return queue.asleep && queue.present.length >= 3 && this.lane.queue.present.length <= 1;
  }

  draw(pen, seconds) {
    const { unit, nap, mean } = this.settings;
    const [first, second, below] = rows(pen.box, pen.narrow ? [0.37, 0.37, 0.26] : [0.33, 0.33, 0.34], 6);
    const split = (row) => (pen.narrow ? rows(row, [1, GAUGE_HEIGHT], 2) : columns(row, [1, 215]));
    const formulas = this.lanes.map((lane) => meanWait(this.rate, lane.law, lane.nap));
    const top = this.scaleFor("wait", formulas);
    const titles = ["Always awake", `Naps of ${this.time(nap)}`];
    const half = this.time(nap / 2);
    const cost = [`add half a nap, ${half}, to the mean wait`, `add half a nap: ${half}`];
    const notes = [SIZE_KEY, nap && this.stable ? cost : []];
    [first, second].map(split).forEach(([stage, gauge], i) => {
      const { tally } = this.lanes[i];
      this.stages[i].draw(pen, stage, seconds, { title: titles[i], note: notes[i], captions: !pen.narrow });
      const [parts, sum] = [[[tally.mean("wait"), "waiting"]], i && [formulas[0], formulas[1] - formulas[0]]];
      drawGauge(pen, gauge, {
        label: ["Mean wait so far", "Mean wait"],
        parts,
        formula: formulas[i],
        sum,
        top,
        unit,
        counting: tally.counting,
      });
    });
    const nowX = this.stages[1].desk + (pen.narrow ? 0 : 21);
    this.#teeth.draw(pen, below, { now: this.run.now, nowX, top: Math.max(nap, 3 * mean), unit });
    pen.text(["R(t): what is left of the nap or the service", "R(t): nap or service left"], below.x, below.y + 8, {
      room: nowX - below.x - 6,
    });
  }

  summary() {
    const doing = this.lanes[1].queue.asleep ? "asleep" : "awake";
    return `Without naps: ${this.describeWait(this.lane)} With naps, and now ${doing}: ${this.describeWait(this.lanes[1])}`;
  }
}
