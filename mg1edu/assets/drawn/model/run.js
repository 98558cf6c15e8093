// One stream of arrivals, fed to one or more lanes. A lane is a queue, its service law and its tally.
import { Queue } from "./engine.js";
import { isStable } from "./formulas.js";
import { seeded } from "./random.js";
import { Tally } from "./tally.js";

/** Beyond this many, newcomers are turned away, so that overload cannot fill the memory. */
export const ROOM = 10_000;

export class Run {
  now = 0;
  #added = 0;

  /** Each plan has a `law`, and may have a `discipline` and a `nap`. `watcher[event]?.(detail, lane)` hears the queues. */
  constructor(arrivals, plans, watcher = {}) {
    this.arrivals = arrivals;
    this.lanes = plans.map(({ discipline = "fifo" }) => {
      const lane = { tally: new Tally() };
      lane.queue = new Queue(discipline, (event, detail) => {
        measure(lane, event, detail);
        watcher[event]?.(detail, lane);
      });
      return lane;
    });
    this.#follow(plans);
  }

  sizeOf(customer, lane) {
    return customer.size ?? lane.law.draw(seeded(customer.luck));
  }

  nextEvent() {
    return Math.min(this.arrivals.upcoming(0).arrival, ...this.lanes.map(({ queue }) => queue.nextEvent()));
  }

  runTo(time) {
    while (this.arrivals.upcoming(0).arrival <= time) {
      const customer = this.arrivals.take();
      for (const lane of this.lanes) {
        lane.queue.runTo(customer.arrival);
        admit(lane, customer.id, this.sizeOf(customer, lane));
      }
    }
    for (const { queue } of this.lanes) queue.runTo(time);
    this.now = time;
  }

  /** One more customer, of the mean size. Their ids are negative. */
  add() {
    this.#added++;
    for (const lane of this.lanes) {
      if (isStable(this.arrivals.rate, lane.law)) lane.tally.hold();
      admit(lane, -this.#added, lane.law.mean);
    }
  }

  change(rate, plans) {
    this.arrivals.changeRate(rate, this.now);
    this.#follow(plans);
    for (const { queue, law, tally } of this.lanes) {
      tally.restart();
      // An overloaded system may never be empty again, and has no formula to be unfair to.
      if (isStable(rate, law) && (queue.present.length || queue.asleep)) tally.hold();
    }
  }

  #follow(plans) {
    plans.forEach(({ law, nap = 0 }, i) => {
      Object.assign(this.lanes[i], { law, nap, turnedAway: 0 });
      this.lanes[i].queue.nap = nap;
    });
  }
}

function admit(lane, id, size) {
  if (lane.queue.present.length < ROOM) return lane.queue.admit(id, size);
  lane.turnedAway++;
  lane.tally.hold();
}

function measure(lane, event, customer) {
  if (event === "departed") {
    lane.tally.trace("wait", customer.start - customer.arrival);
    lane.tally.add("stay", customer.departure - customer.arrival);
  } else if (event === "emptied" && !lane.tally.counting) {
    lane.tally.restart();
    lane.turnedAway = 0;
  }
}
