// A lane with marked places and a door. Whoever finds the door shut walks back, on a path above the newcomers.
import { FLOOR, GAP, Stage } from "./stage.js";

const HEADING = 18;
const YARD = 0.27; // the share of the lane that is always outside the door

export class RoomStage extends Stage {
  /** Those who were refused, and may still be in sight. */
  leaving = [];

  turnAway(customer) {
    this.leaving = [...this.leaving.filter((other) => this.#wayBack(other) < 1), customer];
  }

  fit(pen, box, height) {
    const { capacity } = this.lane.queue;
    this.storey = (height - HEADING) / 2;
    super.fit(pen, box, height - HEADING - 4);
    this.pitch = Math.min(1.4 * this.meanSide, (this.desk - box.x - YARD * box.w) / capacity);
    this.meanSide = Math.min(this.meanSide, 0.75 * this.pitch, 0.6 * this.storey);
    this.door = this.#edgeOf(capacity) - 3;
  }

  /** A body too wide for its place grows taller, and keeps its area. */
  body(work, tallest = this.tallest) {
    const { w, h } = super.body(work, tallest);
    const narrowed = Math.min(w, this.pitch - GAP);
    return { w: narrowed, h: Math.min((w * h) / narrowed, tallest) };
  }

  lineUp(box) {
    const inside = this.lane.queue.present.map((customer, i) => {
      const place = this.placeAt(this.#edgeOf(i) - GAP / 2, customer, i === 0);
      return i ? { ...place, x: this.#edgeOf(i + 0.5) } : place;
    });
    const refused = this.leaving
      .filter((customer) => this.#wayBack(customer) < 1)
      .map((customer) => {
        const { w, h } = this.body(customer.size, this.storey - 7);
        const x = this.door - GAP - w / 2 + (box.x - this.door) * this.#wayBack(customer);
        return { customer, x, w, h, rise: this.storey, colour: "faint", mood: -1 };
      });
    const places = [...inside, ...refused, ...this.walkingTo(this.door - GAP, box, 1)];
    return { places, hidden: 0, tail: this.door };
  }

  drawFurniture(pen, box) {
    super.drawFurniture(pen, box);
    const [{ door, floor, storey, pitch }, { capacity }] = [this, this.lane.queue];
    const place = { fill: "faint", alpha: 0.16 };
    for (let i = 1; i <= capacity; i++) pen.rect(this.#edgeOf(i) + 1, floor - storey, pitch - 2, storey, place, 3);
    pen.level(box.x, door - GAP, floor - storey, { ...FLOOR, dash: [3, 4] });
    const height = this.#full ? 2 * storey : storey; // the door comes down from its frame
    pen.rect(door - 2, floor - 2 * storey, 4, height, { fill: this.#full ? "ink" : "faint" }, 2);
  }

  drawCaptions(pen, box) {
    const [y, { present, capacity }] = [this.floor + 13, this.lane.queue];
    const words = this.#full ? "full" : `${present.length} of ${capacity} taken`;
    const [left] = pen.text(words, (this.door + this.desk) / 2, y, { align: "center", bold: this.#full });
    pen.text("arriving →", box.x, y, { room: left - box.x - 12, alpha: 0.75 });
    pen.text(["← grey: turned away", "← lost"], box.x, box.y + 8, { room: this.door - box.x, alpha: 0.75 });
  }

  get #full() {
    return this.lane.queue.present.length >= this.lane.queue.capacity;
  }

  /** The right side of a place. The one at the desk is number 0. */
  #edgeOf(place) {
    return this.desk - 3 - place * this.pitch;
  }

  #wayBack({ arrival }) {
    return (this.lane.queue.now - arrival) / (this.walk * this.lane.law.mean);
  }
}
