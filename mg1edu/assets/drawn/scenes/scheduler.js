// Chapter 8: the reader chooses who is served, against SRPT on the same jobs. The clock stops for each choice.
import { columns, rows } from "../drawing/pen.js";
import { SIZE_KEY } from "../drawing/stage.js";
import { GivenArrivals } from "../model/arrivals.js";
import { seeded } from "../model/random.js";
import { num } from "../words.js";
import { Scene } from "./scene.js";

const LETTERS = [..."ABCDEF"];
const HEADINGS = [
  { title: "You", note: `${SIZE_KEY}, orange is being served` },
  { title: "SRPT", note: "shortest remaining processing time first" },
];

export class Scheduler extends Scene {
  static heights = { wide: 290, narrow: 310 };
  static sliders = [];
  static takesTurns = true;
  static buttons = Object.fromEntries(LETTERS.map((letter, id) => [`Serve ${letter}`, ["serve", id]]));
  static pace = 0.55;
  static warmUp = { screen: 0, paper: 1 };
  /** For each lane, the total time that its jobs have spent in the system so far. */
  #totals = new Map(this.lanes.map((lane) => [lane, 0]));
  #mustChoose = false;

  /** A long job comes first, and the others while there is still work to do. All times are whole numbers. */
  arrivals() {
    const random = seeded(this.settings.seed);
    const between = (least, most) => least + Math.floor(random() * (most - least + 1));
    let [arrival, busyUntil] = [0, 0];
    const jobs = LETTERS.map((_, id) => {
      const size = id ? between(1, id % 2 ? 3 : 7) : between(7, 9);
      arrival = id ? Math.min(arrival + between(1, 3), busyUntil - 1) : 0;
      busyUntil += size;
      return { id, arrival, size };
    });
    return new GivenArrivals(jobs);
  }

  plans() {
    return ["fifo", "srpt"].map((discipline) => ({ law: { mean: this.settings.mean }, discipline }));
  }

  staging() {
    return { walk: 1.5, scale: 1.3, look: ({ id }) => ({ mark: LETTERS[id] }) };
  }

  elapsing(span, lane) {
    this.#totals.set(lane, this.#totals.get(lane) + span * lane.queue.present.length);
  }

  arrived(_, lane) {
    if (lane === this.lane) this.#mustChoose = lane.queue.present.length > 1;
  }

  departed(customer, lane) {
    this.arrived(customer, lane);
  }

  get over() {
    return this.run.nextEvent() === Infinity;
  }

  /** Going on without a choice leaves the job in front where it is. */
  runTo(time) {
    this.#mustChoose = false;
    while (!this.#mustChoose && !this.over && this.run.now < time) {
      // Every event falls on a whole number. Run just past it, so that rounding cannot separate simultaneous events.
      const next = Math.round(this.run.nextEvent());
      this.run.runTo(next <= time + 1e-6 ? Math.max(next, this.run.now) + 1e-9 : time);
    }
    return !this.#mustChoose && !this.over;
  }

  /** On a screen, stop at the first choice. For the PDF, run on as if the reader had served the jobs in order. */
  warmUp(forPaper) {
    do this.runTo(Infinity);
    while (forPaper && this.run.arrivals.upcoming(1).arrival < Infinity);
  }

  can(_, id) {
    return this.lane.queue.present.some((job) => job.id === id);
  }

  /** Returns true if the clock should go on. */
  serve(id) {
    const job = this.lane.queue.present.find((present) => present.id === id);
    if (job) this.lane.queue.serveNow(job);
    return Boolean(job);
  }

  tap(x, y) {
    return this.serve(this.stages[0].customerAt(x, y)?.id);
  }

  #scores() {
    return this.lanes.map((lane) => Math.round(this.#totals.get(lane)));
  }

  draw(pen, seconds) {
    const [prompt, ...lanes] = rows(pen.box, [20, 0.5, 0.5]);
    const scores = this.#scores();
    pen.text(this.#prompt(), prompt.x + prompt.w / 2, prompt.y + 9, { align: "center", bold: true });
    lanes.forEach((row, i) => {
      const [box, score] = pen.narrow ? rows(row, [1, 32], 2) : columns(row, [1, 170]);
      const [stage, y] = [this.stages[i], score.y + score.h / 2];
      stage.draw(pen, { ...box, h: box.h - 18 }, seconds, { ...HEADINGS[i], captions: false });
      const jobs = this.lanes[i].queue.present.map(({ id, left }) => [stage.figures.get(id)?.x ?? -1, left]);
      let leftmost = stage.desk;
      for (const [x, left] of jobs.sort(([a], [b]) => b - a)) {
        if (x > box.x && x < leftmost - 6)
          [leftmost] = pen.text(String(Math.ceil(left - 1e-6)), x, stage.floor + 12, { align: "center" });
      }
      if (jobs.length)
        pen.text(["minutes left:", "left:"], leftmost - 10, stage.floor + 12, {
          align: "right",
          alpha: 0.75,
          room: leftmost - box.x - 10,
        });
      if (!pen.narrow) pen.text("all waits + services", score.x, y + 26, { alpha: 0.75 });
      pen.text(pen.narrow ? "Total stay (waits + services)" : "Total stay", score.x, y - 8);
      pen.text(this.time(scores[i]), score.x + score.w, y - 8, { align: "right", bold: true });
      pen.rect(score.x, y + 3, score.w, 11, { fill: "faint", alpha: 0.18 }, 2);
      pen.rect(score.x, y + 3, (score.w * scores[i]) / Math.max(70, ...scores), 11, { fill: "waiting" }, 2);
    });
  }

  #prompt() {
    const [yours, best] = this.#scores();
    if (this.over && yours === best) return ["A draw with SRPT, which nobody can beat", "A draw: nobody can do better"];
    if (this.over) return [`SRPT wins by ${this.time(yours - best)}`];
    return this.#mustChoose
      ? ["Who goes next? Choose a job in your lane", "Who goes next? Tap a job"]
      : ["Keep the total stay low"];
  }

  summary() {
    const jobs = this.lane.queue.present.map(({ id, left }) => `${LETTERS[id]} has ${num(left)} left`);
    const [yours, best] = this.#scores().map((score) => this.time(score));
    return `${this.#prompt()[0]}. ${jobs.length ? `${jobs.join(", ")}. ` : ""}Your total stay is ${yours}, and SRPT's is ${best}.`;
  }

  notice() {
    return this.over
      ? "Run again brings new jobs."
      : "The clock stops whenever you have a choice. You may interrupt a job.";
  }
}
