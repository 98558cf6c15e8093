// Chapter 12: two desks with the same load. At one the customers come singly, and at the other some come by minibus.
import { meanWait, meanWaitInBatches } from "../model/formulas.js";
import { gamma } from "../model/random.js";
import { TwoClerks } from "./two-clerks.js";

const BUSES = 0.2; // the share of batches that are minibuses; the others are single customers

export class Batches extends TwoClerks {
  static sliders = ["load", "scv", "bus", "speed"];
  static pace = 1.2;
  static key = "Both desks get equally many customers in the long run. A bigger minibus makes all batches rarer.";

  /** Each arrival at the first desk brings a batch to the second with chance 1 / (mean batch size).
   * Picking arrivals at random in this way leaves a stream that is still Poisson. */
  plans() {
    const { mean, scv, bus } = this.settings;
    const [law, meanBatch] = [gamma(mean, scv), 1 - BUSES + BUSES * bus];
    const heads = (chance) => (chance * meanBatch < BUSES ? bus : chance * meanBatch < 1 ? 1 : 0);
    return [{ law }, { law, heads }];
  }

  staging() {
    return { scale: 0.8, walk: 4 };
  }

  /** A minibus is walking in, to a desk that has little to do. */
  isTelling() {
    const { run, lanes, settings } = this;
    const next = run.arrivals.upcoming(0);
    const near = next.arrival - run.now < settings.mean && run.partyOf(next, lanes[1]).length === settings.bus;
    return near && lanes.every(({ queue }) => queue.present.length >= 1 && queue.present.length <= 2);
  }

  get titles() {
    return ["Singly", `In batches: one in five holds ${this.settings.bus}`];
  }

  get formulas() {
    const batches = [
      [1, 1 - BUSES],
      [this.settings.bus, BUSES],
    ];
    return [meanWait(this.rate, this.lane.law), meanWaitInBatches(this.rate, this.lane.law, batches)];
  }

  summary() {
    const [singly, together] = this.formulas.map((formula, i) => this.describeWait(this.lanes[i], formula));
    return `Singly: ${singly} In batches: ${together}`;
  }
}
