// One line for several desks, which stand one above another. The line is halfway up.
import { drawServer } from "./figures.js";
import { FLOOR, Stage } from "./stage.js";

export class SharedStage extends Stage {
  /** Who is at each desk, from the bottom. The model does not assign desks, so a customer takes the first free one. */
  #seated = Array(this.lane.queue.servers).fill(null);

  fit(pen, box, height) {
    const { servers } = this.lane.queue;
    this.storey = box.h / servers;
    super.fit(pen, box, height - (servers - 1) * this.storey);
    this.head = this.desk - 14 - 1.7 * this.meanSide;
    this.middle = ((servers - 1) * this.storey) / 2;
  }

  lineUp(box) {
    const { present, inService } = this.lane.queue;
    const served = present.slice(0, inService);
    this.#seated = this.#seated.map((customer) => (served.includes(customer) ? customer : null));
    for (const customer of served)
      if (!this.#seated.includes(customer)) this.#seated[this.#seated.indexOf(null)] = customer;
    const line = super.lineUp(box, inService, this.head);
    for (const place of line.places) place.rise = this.middle;
    this.#seated.forEach((customer, desk) => {
      if (customer) line.places.push({ ...this.placeAt(this.desk - 5, customer, true), rise: desk * this.storey });
    });
    return line;
  }

  drawFurniture(pen, box) {
    const fork = [this.head, this.floor - this.middle];
    pen.level(box.x, ...fork, FLOOR);
    this.#seated.forEach((customer, desk) => {
      const [x, y] = [this.head + 18, this.floor - desk * this.storey];
      pen.link(fork, [x, y], FLOOR);
      pen.level(x, box.x + box.w, y, FLOOR);
      drawServer(pen, this.desk, y, { busy: customer !== null, beat: this.beat + desk });
    });
  }
}
