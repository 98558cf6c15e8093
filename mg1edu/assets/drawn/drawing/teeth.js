// The sawtooth R(t), written under the desk as the server works, and scrolling away to the left.
import { withUnit } from "../words.js";
import { AXIS, drawScale } from "./charts.js";

export class Teeth {
  #teeth = [];

  /** `span` is the stretch of the past that is kept. */
  constructor(span) {
    this.span = span;
  }

  add(start, length, colour) {
    while (this.#teeth.length && this.#teeth[0].start + this.#teeth[0].length < start - this.span) this.#teeth.shift();
    this.#teeth.push({ start, length, colour });
  }

  /** The service or nap in progress at a time in the past, if there was one. */
  at(time) {
    return this.#teeth.findLast(({ start, length }) => start <= time && time < start + length);
  }

  /** The present is at `nowX`, and `top` ends the scale. Returns a function from (time, height) to [x, y]. */
  draw(pen, box, { now, nowX, top, unit }) {
    const base = box.y + box.h - 23;
    const graph = { ...box, y: box.y + 24, h: base - box.y - 24 };
    const plot = drawScale(pen, graph, top, (time) => withUnit(time, unit), top);
    const place = (time, height) => [
      nowX + ((time - now) * (nowX - plot.x)) / this.span,
      base - (plot.h * height) / top,
    ];
    pen.clipped({ ...plot, y: box.y + 18, h: box.h - 18 }, () => {
      for (const { start, length, colour } of this.#teeth) {
        const [end, drawnTo] = [start + length, Math.min(now, start + length)];
        const edge = [place(start, 0), place(start, length), place(drawnTo, end - drawnTo)];
        pen.path([...edge, place(drawnTo, 0)], { fill: colour, alpha: 0.28 });
        pen.path(edge, { stroke: colour });
        if (end <= now) continue;
        pen.path([edge[2], place(end, 0)], { stroke: colour, dash: [2, 4], width: 1 });
        pen.circle(...edge[2], 4, { fill: colour });
      }
    });
    pen.path(
      [
        [plot.x, base],
        [box.x + box.w, base],
      ],
      AXIS,
    );
    pen.path(
      [
        [nowX, box.y],
        [nowX, base + 4],
      ],
      { ...AXIS, dash: [2, 3] },
    );
    pen.text("now", nowX, base + 15, { align: "center", alpha: 0.75 });
    return place;
  }
}
