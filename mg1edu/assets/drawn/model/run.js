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

  /**
   * A plan describes one lane. It has a `law`, and may have a `discipline`, a `nap`, a `capacity`, a number of
   * `servers`, and these:
   * - `heads(chance)`: how many customers an arrival brings to the lane, given a uniform number that all lanes share.
   * - `spread`: the number of servers, in this lane and others, among whom the arrivals' work is divided.
   * `watcher[event](detail, lane)`, if it exists, is called on each event of a queue.
   */
  constructor(arrivals, plans, watcher = {}) {
    this.arrivals = arrivals;
    this.lanes = plans.map(({ discipline = "fifo", servers }) => {
      const lane = { tally: new Tally() };
      const tell = (event, detail) => {
        measure(lane, event, detail);
        watcher[event]?.(detail, lane);
      };
      lane.queue = new Queue(discipline, tell, servers);
      return lane;
    });
    this.#follow(plans);
  }

  sizeOf(customer, lane) {
    return customer.size ?? lane.law.draw(seeded(customer.luck));
  }

  /** The customers that one arrival brings to a lane. Each has their own `id` and `luck`. */
  partyOf(customer, lane) {
    if (!lane.heads) return [customer];
    const { id, arrival, luck } = customer;
    const [heads, party] = [lane.heads(seeded(luck - 1)()), []];
    for (let i = 0; i < heads; i++) party.push({ id: id + i / heads, arrival, luck: luck + i });
    return party;
  }

  isStable({ law, spread }) {
    return isStable(this.arrivals.rate / spread, law);
  }

  nextEvent() {
    return Math.min(this.arrivals.upcoming(0).arrival, ...this.lanes.map(({ queue }) => queue.nextEvent()));
  }

  runTo(time) {
    while (this.arrivals.upcoming(0).arrival <= time) {
      const customer = this.arrivals.take();
      for (const lane of this.lanes) {
        lane.queue.runTo(customer.arrival);
        if (!lane.heads) admit(lane, customer.id, this.sizeOf(customer, lane));
        else for (const member of this.partyOf(customer, lane)) admit(lane, member.id, this.sizeOf(member, lane));
      }
    }
    for (const { queue } of this.lanes) queue.runTo(time);
    this.now = time;
  }

  /** Add one customer, of the mean size. Customers added in this way have negative ids. */
  add(lanes = this.lanes) {
    this.#added++;
    for (const lane of lanes) {
      if (this.isStable(lane)) lane.tally.hold();
      admit(lane, -this.#added, lane.law.mean);
    }
  }

  change(rate, plans) {
    this.arrivals.changeRate(rate, this.now);
    this.#follow(plans);
    for (const lane of this.lanes) {
      const { queue, tally } = lane;
      tally.restart();
      // Counting resumes when the lane is next empty. An overloaded lane may never be, so it counts at once:
      // either it has no formula to compare with, or its room is small and the old backlog soon goes.
      if (this.isStable(lane) && (queue.present.length || queue.asleep)) tally.hold();
    }
  }

  #follow(plans) {
    plans.forEach(({ law, nap = 0, capacity = Infinity, heads, spread = 1 }, i) => {
      Object.assign(this.lanes[i], { law, nap, heads, spread, turnedAway: 0 });
      Object.assign(this.lanes[i].queue, { nap, capacity });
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
