// Draws one lane (see model/run.js): customers walk in from the left, line up, shrink at the desk and leave.
// A body's area shows the work that the customer has left.
import { whole } from "../words.js";
import { LEGS, corners, drawCustomer, drawServer } from "./figures.js";

const SMALLEST = 7; // someone with no work left must still be seen to leave
export const GAP = 4;
const MOST_DRAWN = 80;
const MOST_WALKING = 12;
const LONGEST_STEP = 0.1; // in seconds: after a longer gap, a figure has jumped and not walked
const LEAVER = 13;
const LEAVING_SECONDS = 0.6;
export const FLOOR = { stroke: "faint", alpha: 0.55, width: 1 };
export const SIZE_KEY = "size = work left";

export class Stage {
  /** Where each customer is drawn, by id. A figure glides to its place, so the picture lags a moment behind the queue. */
  figures = new Map();
  /** A clock in seconds, which animates the servers. */
  beat = 0;

  /**
   * `walk` is the time that it takes to cross the floor, in mean services, and `scale` enlarges everyone.
   * A long line is squeezed, down to the share `tightest` of its length. Those who still do not fit are only counted.
   * `look(customer)` may give a colour or a mark.
   */
  constructor(run, lane, { walk = 3, scale = 1, tightest = 0.55, look = () => ({}) } = {}) {
    Object.assign(this, { run, lane, walk, scale, tightest, look });
  }

  /**
   * `seconds` have passed on the screen since the last drawing. With Infinity, everyone is put straight in place.
   * `note` may be a list of wordings: the first that fits is written after the `title`.
   */
  draw(pen, box, seconds, { title, note = SIZE_KEY, captions = true } = {}) {
    const { queue } = this.lane;
    this.floor = box.y + box.h - (captions ? 21 : 2);
    this.desk = box.x + box.w - (pen.narrow ? 62 : 92);
    this.fit(pen, box, this.floor - box.y);
    if (seconds < Infinity) this.beat += seconds;

    const indent = title ? pen.measure(title, true) + 10 : 0;
    const aside = [note].flat().find((words) => indent + pen.measure(words) <= box.w) ?? "";
    this.headingEnd = box.x + indent + Math.max(pen.measure(aside), captions ? 0 : 90);
    const { places, hidden, tail } = this.lineUp(box);
    this.#move(places, box, seconds);
    this.drawFurniture(pen, box);
    pen.clipped({ ...box, y: box.y - 20, h: box.h + 20 }, () => {
      const front = this.figures.get(queue.present[0]?.id);
      if (front && queue.inService === 1 && queue.servers === 1) this.#drawOutline(pen, front);
      const tallFirst = [...this.figures.values()].sort((a, b) => b.h - a.h);
      for (const figure of tallFirst) drawCustomer(pen, figure.x, this.floor - figure.lift, figure);
    });
    pen.text(title ?? [], box.x, box.y + 8, { bold: true });
    if (captions) this.drawCaptions(pen, box, tail, hidden);
    const count = whole(queue.present.length);
    if (hidden && !captions) pen.text([`${count} present`, count], box.x + indent, box.y + 8, { room: box.w - indent });
    else if (aside) pen.text(aside, box.x + indent, box.y + 8, { alpha: 0.75 });
  }

  /** The customer who is drawn nearest to this point, if any is near. */
  customerAt(x, y) {
    if (y > this.floor + 20 || y < this.floor - this.tallest - 10) return null;
    const distance = ({ id }) =>
      Math.abs((this.figures.get(id)?.x ?? Infinity) - x) - (this.figures.get(id)?.w ?? 0) / 2;
    return this.lane.queue.present
      .filter((customer) => distance(customer) < 14)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  /** Choose the size of a body, under a ceiling of this `height`. */
  fit(pen, box, height) {
    this.tallest = height - LEGS - 2;
    this.meanSide = this.scale * Math.min(pen.narrow ? 24 : Math.min(38, box.w / 15), this.tallest * 0.5);
  }

  drawFurniture(pen, box) {
    const { queue } = this.lane;
    pen.level(box.x, box.x + box.w, this.floor, FLOOR);
    drawServer(pen, this.desk, this.floor, { busy: queue.inService > 0, asleep: queue.asleep, beat: this.beat });
  }

  /** A body too tall for the lane grows wider, and keeps its area. */
  body(work, tallest = this.tallest) {
    const area = SMALLEST ** 2 + ((this.meanSide ** 2 - SMALLEST ** 2) * work) / this.lane.law.mean;
    const h = Math.min(Math.sqrt(area), tallest);
    return { w: Math.min(area / h, 4 * tallest), h };
  }

  /** The size of a body whose right side is at x. Under the heading it has less height. */
  #bodyAt(x, work) {
    return this.body(work, this.tallest - (x - this.body(work).w < this.headingEnd ? 16 : 0));
  }

  /** How a customer who is present looks, with their right side at `edge`. A place may also `rise` above the floor. */
  placeAt(edge, customer, served) {
    const { queue, law } = this.lane;
    const { w, h } = this.#bodyAt(edge, customer.left);
    const waited = (customer.start ?? queue.now) - customer.arrival;
    const mood = served ? 1 : Math.max(-1, 1 - waited / (2.5 * law.mean));
    const colour = served ? "serving" : customer.id < 0 ? "arriving" : "waiting";
    return { customer, w, h, x: edge - w / 2, colour, mood, shrinking: served && queue.inService < 5 };
  }

  /** Everyone's `places`, how many are `hidden`, and where the line's `tail` is. It leaves out the first `skipped`. */
  lineUp(box, skipped = 0, front = this.desk - 5 - (this.lane.queue.asleep ? 10 : 0)) {
    const { queue } = this.lane;
    const line = queue.present.slice(skipped, skipped + MOST_DRAWN);
    const length = line.reduce((sum, { left }) => sum + this.body(left).w + GAP, 0);
    const squeeze = Math.max(this.tightest, Math.min(1, (front - box.x - 20) / length));
    const places = [];
    let edge = front;
    for (const [i, customer] of line.entries()) {
      if (edge < box.x + 4) break;
      const place = this.placeAt(edge, customer, skipped + i < queue.inService);
      places.push(place);
      edge -= skipped + i ? (place.w + GAP) * squeeze : place.w + GAP + 6;
    }
    const [hidden, tail] = [queue.present.length - skipped - places.length, Math.max(box.x, edge + GAP)];
    if (!hidden) places.push(...this.walkingTo(edge, box, squeeze));
    return { places, hidden, tail };
  }

  /** Those still to come walk at the pace that brings them to `edge` at their moment of arrival. */
  walkingTo(edge, box, squeeze) {
    const { run, lane } = this;
    const places = [];
    for (let i = 0; places.length < MOST_WALKING; i++) {
      const next = run.arrivals.upcoming(i);
      const toGo = (next.arrival - lane.queue.now) / (this.walk * lane.law.mean);
      if (toGo > 1) break;
      let x = edge + (box.x - edge) * toGo;
      for (const customer of run.partyOf(next, lane)) {
        const { w, h } = this.#bodyAt(x, run.sizeOf(customer, lane));
        places.push({ customer, w, h, x: x - w / 2, colour: "waiting", hollow: true });
        x -= (w + GAP) * squeeze;
        edge -= (w + GAP) * squeeze;
      }
    }
    return places;
  }

  #move(places, box, seconds) {
    const closing = 1 - Math.exp(-seconds / 0.09);
    const before = this.figures;
    this.figures = new Map();
    for (const place of places) {
      const { customer, x, w, h, rise = 0 } = place;
      const dropsIn = customer.id < 0 && customer.arrival > this.run.now - this.lane.law.mean;
      const old = before.get(customer.id) ?? { x, w, h, lift: rise + (dropsIn ? 45 : 0), steps: 0 };
      const towards = (from, to) => from + (to - from) * closing;
      const figure = Object.assign(place, this.look(customer), {
        x: towards(old.x, x),
        w: towards(old.w, w),
        h: towards(old.h, h),
      });
      const moved = seconds <= LONGEST_STEP ? Math.abs(figure.x - old.x) : 0;
      figure.lift = towards(old.lift, rise);
      figure.steps = old.steps + Math.min(moved / 6, 0.45);
      figure.stride = Math.sin(figure.steps) * Math.min(1, moved * 2);
      this.figures.set(customer.id, figure);
      before.delete(customer.id);
    }
    // Those who are done step out on the far side of the desk, where they cover nobody, and fade.
    const [door, end] = [this.desk + 46 + LEAVER / 2, box.x + box.w - LEAVER / 2];
    for (const [id, { customer, gone, rise = 0 }] of before) {
      const justLeft = this.run.now - (customer.departure ?? -Infinity) < this.lane.law.mean;
      const share = (gone ?? 0) + seconds / LEAVING_SECONDS;
      if ((gone === undefined && !justLeft) || share >= 1) continue;
      const [x, alpha] = [door + (end - door) * share, Math.min(1, 2 * (1 - share))];
      this.figures.set(id, {
        customer,
        gone: share,
        x,
        w: LEAVER,
        h: LEAVER,
        rise,
        lift: rise,
        colour: "faint",
        hollow: true,
        alpha,
      });
    }
  }

  /** The size that the customer in service once had. */
  #drawOutline(pen, { x, w: now, customer }) {
    const { w, h } = this.#bodyAt(x + now / 2, customer.size);
    pen.rect(
      x + now / 2 - w,
      this.floor - LEGS - h,
      w,
      h,
      { stroke: "serving", width: 1, dash: [2, 3], alpha: 0.7 },
      corners(w, h),
    );
  }

  drawCaptions(pen, box, tail, hidden) {
    const { queue } = this.lane;
    const [y, waiting] = [this.floor + 13, queue.present.length - queue.inService];
    const doing = queue.asleep ? "asleep" : queue.inService ? "serving" : "idle";
    const [right] = pen.text(doing, this.desk + 21, y, { align: "center", within: box });
    const within = { ...box, w: right - box.x - 32 };
    const words = `${whole(waiting)} waiting`;
    const wordings = hidden ? [`← ${words}, ${whole(hidden)} of them out of sight`, `← ${words}`] : words;
    const [left] = waiting ? pen.text(wordings, (tail + this.desk - 30) / 2, y, { align: "center", within }) : [right];
    pen.text("arriving →", box.x, y, { room: Math.min(left, tail) - box.x - 12, alpha: 0.75 });
  }
}
