// Chapter 11: a room for K, which turns away whoever finds it full.
import { GAUGE_HEIGHT, drawBars, drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { RoomStage } from "../drawing/room-stage.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { meanWaitInRoom, roomLaw } from "../model/formulas.js";
import { hundredths, percent } from "../words.js";
import { Scene } from "./scene.js";

export class FiniteRoom extends Scene {
  static heights = { wide: 280, narrow: 340 };
  static sliders = ["load", "scv", "capacity", "speed"];
  static warmUp = { screen: 1000, paper: 200_000 };
  static key = "The place at the desk counts as one of the K. Whoever finds the door shut is lost.";

  get settles() {
    return true;
  }

  plans() {
    return [{ ...super.plans()[0], capacity: this.settings.capacity }];
  }

  stageFor(lane) {
    return new RoomStage(this.run, lane);
  }

  isTelling() {
    const { present, capacity, now } = this.lane.queue;
    const sinceLoss = (now - this.stages[0].leaving.at(-1)?.arrival) / this.settings.mean;
    return present.length === capacity && this.stages[0].leaving.length > 1 && sinceLoss > 0.2 && sinceLoss < 1;
  }

  arrived({ id }, { tally }) {
    if (id >= 0) tally.add("lost", 0);
  }

  refused(customer, { tally }) {
    if (customer.id >= 0) tally.add("lost", 1);
    this.stages[0].turnAway(customer);
  }

  elapsing(span, { queue, tally }) {
    tally.add("time", 1, span);
    tally.add(queue.present.length, 1, span);
  }

  /** An overloaded room is seldom empty, so its averages restart at once, without waiting for it to empty. */
  add() {
    super.add();
    if (!this.stable) this.lane.tally.restart();
  }

  draw(pen, seconds) {
    const [{ load, capacity, unit }, { tally, law }] = [this.settings, this.lane];
    const [{ counting }, shares] = [tally, roomLaw(this.rate, law, capacity)];
    const [stage, below] = rows(pen.box, pen.narrow ? [118, 1] : [0.54, 0.46], 6);
    const [gauges, bars] = pen.narrow ? rows(below, [2 * GAUGE_HEIGHT + 4, 1], 4) : columns(below, [0.5, 0.5]);
    const [loss, wait] = rows(gauges, [0.5, 0.5], 4);
    this.stages[0].draw(pen, stage, seconds, { note: [] });
    pen.text(SIZE_KEY, stage.x + stage.w, stage.y + 8, { align: "right", alpha: 0.75 });
    drawGauge(pen, loss, {
      label: "Share of arrivals lost",
      parts: [[hundredths(tally.mean("lost")), "faint"]],
      formula: 100 * shares[capacity],
      yardstick: load > 1 && [100 * (1 - 1 / load), "floor"],
      unit: "%",
      counting,
    });
    drawGauge(pen, wait, {
      label: "Mean wait of those who get in",
      parts: [[tally.mean("wait"), "waiting"]],
      formula: meanWaitInRoom(this.rate, law, capacity),
      unit,
      counting,
    });
    drawBars(pen, bars, {
      label: "Share of time with n present",
      measured: shares.map((_, n) => tally.share(n, "time")),
      formula: shares,
      colour: "waiting",
      counting,
      say: percent,
    });
  }

  summary() {
    const [{ capacity }, { tally, law }] = [this.settings, this.lane];
    const lost = this.compare(hundredths(tally.mean("lost")), 100 * roomLaw(this.rate, law, capacity)[capacity], "%");
    const waits = this.describeWait(this.lane, meanWaitInRoom(this.rate, law, capacity));
    return `Room for ${capacity}, and ${waits} The share of arrivals lost is ${lost}.`;
  }
}
