// Chapter 6: a busy period grows as a family tree. Whoever arrives during a service is that customer's child.
import { GAUGE_HEIGHT, drawBars, drawGauge } from "../drawing/charts.js";
import { drawCustomer } from "../drawing/figures.js";
import { columns, rows } from "../drawing/pen.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { meanFamily, meanGeneration } from "../model/formulas.js";
import { counted, num, whole } from "../words.js";
import { Scene } from "./scene.js";

const GENERATIONS = [0, 1, 2, 3, 4, 5];
const MOST_IN_A_COLUMN = 7;
const MOST_COLUMNS = 12;

export class Generations extends Scene {
  static heights = { wide: 340, narrow: 410 };
  static key = "Blue is waiting, orange is being served, and grey is done. The busy period ends when all are grey.";
  /** The latest generations of the latest busy period. Each has a `number`, a `size`, and its first `members`. */
  #tree = [];
  #familySize = 0;
  #generationOf = new WeakMap();

  staging() {
    const mark = (customer) => String(this.#generationOf.get(customer) ?? "");
    return { look: (customer) => ({ mark: this.lane.queue.present.length < 14 && mark(customer) }) };
  }

  arrived(customer, { queue, tally }) {
    const parent = queue.present.length > 1 ? queue.present[0] : null;
    const number = parent ? this.#generationOf.get(parent) + 1 : 0;
    this.#generationOf.set(customer, number);
    if (!parent) [this.#tree, this.#familySize] = [[], 0];
    if (this.#tree.at(-1)?.number !== number) this.#tree.push({ number, size: 0, members: [] });
    if (this.#tree.length > MOST_COLUMNS) this.#tree.shift();
    const generation = this.#tree.at(-1);
    if (generation.size++ < MOST_IN_A_COLUMN) generation.members.push({ customer, parentId: parent?.id });
    this.#familySize++;
    if (number in GENERATIONS) tally.add(number);
  }

  departed(_, { queue, tally }) {
    if (!queue.present.length) tally.add("family", this.#familySize);
  }

  isTelling() {
    const sizes = this.#tree.map(({ size }) => size);
    return (
      sizes.length === 4 &&
      sizes[1] > 1 &&
      Math.max(...sizes) <= 4 &&
      this.#familySize >= 9 &&
      this.lane.queue.present.length >= 4
    );
  }

  draw(pen, seconds) {
    const { law, tally } = this.lane;
    const [stage, below] = rows(pen.box, pen.narrow ? [0.2, 0.8] : [0.28, 0.72], 10);
    const [tree, side] = pen.narrow ? rows(below, [1, 135]) : columns(below, [1, 230]);
    const [bars, gauge] = rows(side, [1, GAUGE_HEIGHT], 6);
    this.stages[0].draw(pen, { ...stage, y: stage.y + 4, h: stage.h - 4 }, seconds, {
      note: `${SIZE_KEY}, number = generation`,
      captions: false,
    });
    this.#drawTree(pen, tree);
    const measured = GENERATIONS.map((number) => tally.share(number, 0));
    const formula = this.stable ? GENERATIONS.map((number) => meanGeneration(this.rate, law, number)) : null;
    drawBars(pen, bars, {
      label: ["Mean head count by generation", "Head count by generation"],
      measured,
      formula,
      colour: "faint",
      counting: tally.counting,
    });
    const parts = [[tally.mean("family"), "faint"]];
    drawGauge(pen, gauge, {
      label: ["Mean head count of a family", "Mean family head count"],
      parts,
      formula: meanFamily(this.rate, law),
      unit: "",
      counting: tally.counting,
    });
  }

  #drawTree(pen, box) {
    const { present } = this.lane.queue;
    const size = counted(this.#familySize, "customer");
    const title = present.length
      ? [`This busy period's family: ${size} so far`, `This busy period: ${size}`]
      : [`The family has died out, after ${size}`, `It died out after ${size}`];
    pen.text(this.#familySize ? title : "Nobody has come yet", box.x, box.y + 8, { bold: true, within: box });
    const rule = ["Whoever arrives during your service is your child", "A child arrives during its parent's service"];
    pen.text(rule, box.x, box.y + 25, { alpha: 0.75, within: box });
    const shown = this.#tree.slice(-Math.floor(box.w / 44));
    const pitch = box.w / Math.max(5, shown.length);
    const [top, height] = [box.y + 36, box.h - 56];
    const places = new Map();
    shown.forEach(({ number, size, members }, column) => {
      const [x, more] = [box.x + (column + 0.5) * pitch, size - members.length];
      const slots = members.length + (more > 0);
      const apart = Math.min(42, height / slots);
      const yOf = (i) => top + height / 2 + (i - (slots - 1) / 2) * apart;
      members.forEach(({ customer, parentId }, i) => {
        const side = Math.min(apart - 6, 30, 11 + 11 * Math.sqrt(customer.size / this.settings.mean));
        places.set(customer.id, { customer, parent: places.get(parentId), x, y: yOf(i), side });
      });
      if (more) pen.text(`+${whole(more)}`, x, yOf(members.length) + 2, { align: "center", room: pitch });
      const name = column
        ? [`gen. ${number}`, String(number)]
        : [`generation ${number}`, `gen. ${number}`, String(number)];
      pen.text(name, x, box.y + box.h - 8, {
        align: "center",
        alpha: 0.75,
        room: pitch + (column || pitch < 75 ? -4 : 12),
        within: box,
      });
    });
    pen.stamp(
      "tree",
      0,
      0,
      box,
      () => this.#drawFamily(pen, places),
      `${this.settings.seed} ${this.run.arrivals.upcoming(0).id} ${this.#familySize} ${present.length}`,
    );
  }

  #drawFamily(pen, places) {
    for (const { customer, parent, x, y, side } of places.values()) {
      if (parent)
        pen.link([parent.x + parent.side / 2 + 1, parent.y], [x - side / 2, y], { stroke: "faint", width: 1.2 });
      const colour =
        customer.departure !== null
          ? "faint"
          : customer === this.lane.queue.present[0]
            ? "serving"
            : customer.id < 0
              ? "arriving"
              : "waiting";
      drawCustomer(pen, x, y + side / 2 + 5, { w: side, h: side, colour });
    }
  }

  summary() {
    const { law, tally } = this.lane;
    const formula = meanFamily(this.rate, law);
    return (
      `The latest busy period has had ${counted(this.#familySize, "customer")} in ${counted((this.#tree.at(-1)?.number ?? -1) + 1, "generation")}. ` +
      `The mean of ${counted(tally.count("family"), "busy period")} is ${tally.count("family") ? `${num(tally.mean("family"))} customers` : "not yet measured"}. ` +
      `${formula === null ? "There is no formula" : `The formula gives ${num(formula)}`}.`
    );
  }
}
