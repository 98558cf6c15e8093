// What all scenes share. A scene is one run, and a way to draw it. It must have `draw(pen, seconds)`.
// If it has a method named after an event of a queue (see engine.js), that method is called on the event.
import { Stage } from "../drawing/stage.js";
import { PoissonArrivals } from "../model/arrivals.js";
import { meanWait } from "../model/formulas.js";
import { gamma } from "../model/random.js";
import { ROOM, Run } from "../model/run.js";
import { counted, whole, withUnit } from "../words.js";

export class Scene {
  static sliders = ["load", "scv", "speed"];
  /** A button's label, and the method that it calls. A tap on the picture calls `tap`. */
  static buttons = { "Add a customer": "add" };
  /** A game waits for its player, and has no use for Step. */
  static takesTurns = false;
  /** How many mean service times pass in one second on the screen, at normal speed. */
  static pace = 0.8;
  /** How many customers come before the picture first shows, and before it is printed. */
  static warmUp = { screen: 60, paper: 60_000 };
  static key = "Blue is waiting, orange is being served, and grey is done.";

  /** `settings` has the `load`, the `mean` and `scv` of the service time, its `unit`, and a `seed`. */
  constructor(settings) {
    this.settings = settings;
    this.run = new Run(this.arrivals(), this.plans(), this);
    this.lanes = this.run.lanes;
    [this.lane] = this.lanes;
    this.stages = this.lanes.map((lane) => this.stageFor(lane));
  }

  get rate() {
    return this.settings.load / this.settings.mean;
  }

  get pace() {
    return this.constructor.pace;
  }

  get stable() {
    return this.run.isStable(this.lane);
  }

  /** Whether there is a steady state, and so a formula. */
  get settles() {
    return this.stable;
  }

  arrivals() {
    return new PoissonArrivals(this.rate, this.settings.seed);
  }

  /** One for each lane: see Run. */
  plans() {
    return [{ law: gamma(this.settings.mean, this.settings.scv) }];
  }

  stageFor(lane) {
    return new Stage(this.run, lane, this.staging(lane));
  }

  /** Options for a lane's Stage. */
  staging() {
    return {};
  }

  /** Whether this moment would make a good picture. */
  isTelling() {
    return this.lane.queue.present.length >= 4 && this.lane.queue.present.length <= 8;
  }

  /** Move the clock on. Returns false if the scene has stopped to wait for the reader. */
  runTo(time) {
    this.run.runTo(time);
    return true;
  }

  /** Let some customers pass, and go on to a moment that makes a good picture, if one comes soon. */
  warmUp(customers) {
    this.run.runTo(this.run.now + customers / this.rate);
    for (let tries = 0; customers && this.settles && tries < 20_000 && !this.isTelling(); tries++) {
      this.run.runTo(this.run.now + Math.max(this.settings.mean, 0.25 / this.rate) / 4);
    }
  }

  change(name, value) {
    this.settings[name] = value;
    this.run.change(this.rate, this.plans());
  }

  add() {
    this.run.add();
  }

  tap() {
    this.add();
  }

  time(value) {
    return withUnit(value, this.settings.unit);
  }

  /** The end of a scale that the lanes share, with room for each one's formula and its measured mean of `name`. */
  scaleFor(name, formulas) {
    const measured = this.lanes.map(({ tally }) => tally.mean(name));
    return Math.max(...measured, ...formulas.map((formula, i) => 1.3 * (formula ?? measured[i])));
  }

  /** A measured value beside its formula, in words. */
  compare(measured, formula, unit = this.settings.unit) {
    const against = formula === null ? "and there is no formula" : `against the formula's ${withUnit(formula, unit)}`;
    return `${measured === null ? "not yet measured" : withUnit(measured, unit)}, ${against}`;
  }

  describeWait({ queue, tally, law, nap }, formula = meanWait(this.rate, law, nap)) {
    const waits = this.compare(tally.mean("wait"), formula);
    return `${whole(queue.present.length)} present. The mean wait of ${counted(tally.count("wait"), "customer")} is ${waits}.`;
  }

  /** The picture as it now is, in words. */
  summary() {
    return this.describeWait(this.lane);
  }

  /** The line under the picture. */
  notice() {
    const overloaded =
      "Overloaded: work comes at least as fast as it is done. The line never settles, so there is no formula.";
    const full = `The drawing has room for ${whole(ROOM)}, so it has turned customers away and stopped measuring.`;
    if (this.lanes.some(({ turnedAway }) => turnedAway)) return this.stable ? full : `${overloaded} ${full}`;
    if (!this.settles) return overloaded;
    if (this.lanes.every(({ tally }) => tally.counting)) return this.constructor.key;
    return "You have disturbed the queue, so the averages start afresh when it is next empty.";
  }
}
