// Chapter 13: the same customers meet four servers with a line each, and four who share one line.
import { GAUGE_HEIGHT, drawGauge } from "../drawing/charts.js";
import { columns, rows } from "../drawing/pen.js";
import { SharedStage } from "../drawing/shared-stage.js";
import { SIZE_KEY, Stage } from "../drawing/stage.js";
import { meanWaitInSharedLine, shareWhoWait } from "../model/formulas.js";
import { hundredths, whole } from "../words.js";
import { Scene } from "./scene.js";

const SERVERS = 4;
const TITLES = ["A line each", "One shared line"];

/** The lanes are the separate lines, and then the shared one. */
export class SharedLine extends Scene {
  static heights = { wide: 280, narrow: 320 };
  static sliders = ["load", "speed"];
  static pace = 0.4;
  static warmUp = { screen: 2000, paper: 400_000 };
  static key = "Both sides get the same customers, whose size is their work. On the left, nobody changes lines.";
  #added = 0;

  get rate() {
    return SERVERS * super.rate;
  }

  plans() {
    const plan = { ...super.plans()[0], spread: SERVERS };
    const own = (_, i) => ({ ...plan, heads: (chance) => +(Math.floor(chance * SERVERS) === i) });
    return [...Array.from({ length: SERVERS }, own), { ...plan, servers: SERVERS }];
  }

  stageFor(lane) {
    return new (lane.heads ? Stage : SharedStage)(this.run, lane, { walk: 0.6, tightest: 0.8 });
  }

  isTelling() {
    const counts = this.lanes.map(({ queue }) => queue.present.length);
    return counts.includes(0) && Math.max(...counts) === 6 && counts[SERVERS] === 6 && this.#sides()[0].waiting >= 7;
  }

  departed({ start, arrival }, { tally }) {
    tally.add("waited", +(start > arrival));
  }

  /** An added customer joins the shared line, and one of the separate lines, which take turns. */
  add() {
    this.run.add([this.lanes[this.#added++ % SERVERS], this.lanes[SERVERS]]);
  }

  /** What each side measures, over all of its lanes, and its formulas. */
  #sides() {
    return [this.lanes.slice(0, SERVERS), this.lanes.slice(SERVERS)].map((lanes) => {
      const [{ law, queue }] = lanes;
      const total = (of) => lanes.reduce((sum, lane) => sum + of(lane), 0);
      const count = total(({ tally }) => tally.count("wait"));
      const mean = (name) => (count ? total(({ tally }) => tally.mean(name) * tally.count(name)) / count : null);
      return {
        waiting: total(({ queue }) => queue.present.length - queue.inService),
        idle: SERVERS - total(({ queue }) => queue.inService),
        counting: lanes.every(({ tally }) => tally.counting),
        wait: [mean("wait"), meanWaitInSharedLine(this.rate / SERVERS, law, queue.servers)],
        waited: [mean("waited"), shareWhoWait(this.rate / SERVERS, law, queue.servers)].map(hundredths),
      };
    });
  }

  draw(pen, seconds) {
    for (const stage of this.stages) stage.scale = pen.narrow ? 0.7 : 1;
    const sides = this.#sides();
    const top = Math.max(...sides.flatMap(({ wait: [measured, formula] }) => [measured, 1.3 * (formula ?? measured)]));
    columns(pen.box, [0.5, 0.5], pen.narrow ? 12 : 28).forEach((column, i) => {
      const { wait, waited, counting } = sides[i];
      const [heading, desks, below] = rows(column, [16, 1, (pen.narrow ? 2 : 1) * (GAUGE_HEIGHT + 2)], 6);
      const [, end] = pen.text(TITLES[i], heading.x, heading.y + 8, { bold: true });
      const note = { room: heading.x + heading.w - end - 10, alpha: 0.75 };
      pen.text(i ? "the same customers" : [SIZE_KEY, "size = work"], end + 10, heading.y + 8, note);
      if (i) this.stages[SERVERS].draw(pen, desks, seconds, { note: [], captions: false });
      else this.#drawSeparate(pen, desks, seconds, sides[0].waiting);
      const [first, second] = pen.narrow ? rows(below, [0.5, 0.5], 2) : columns(below, [0.5, 0.5], 16);
      const bar = ([measured, formula]) => ({ parts: [[measured, "waiting"]], formula, counting });
      drawGauge(pen, first, { ...bar(wait), label: ["Mean wait", "Wait"], top, unit: this.settings.unit });
      drawGauge(pen, second, { ...bar(waited), label: ["Have to wait", "Must wait"], top: 100, unit: "%" });
    });
  }

  #drawSeparate(pen, box, seconds, waiting) {
    rows(box, Array(SERVERS).fill(1 / SERVERS), 0).forEach((row, i) => {
      const stage = this.stages[i];
      stage.draw(pen, row, seconds, { note: [], captions: false });
      if (!waiting || stage.lane.queue.inService) return;
      const look = { align: "right", bold: true, room: stage.desk + 10 - row.x };
      pen.text(["idle, while others wait", "idle"], stage.desk + 10, row.y + 14, look);
    });
  }

  summary() {
    const describe = ({ waiting, idle, wait, waited }, i) =>
      `${TITLES[i]}: ${whole(waiting)} waiting, and ${idle} of ${SERVERS} servers idle. The mean wait is ` +
      `${this.compare(...wait)}. The share who have to wait is ${this.compare(...waited, "%")}.`;
    return this.#sides().map(describe).join(" ");
  }
}
