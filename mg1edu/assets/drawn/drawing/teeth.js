// The sawtooth R(t), written under the desk as the server works, and scrolling away to the left.
import { AXIS } from "./charts.js";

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

  /** The present is at `nowX`, and `top` ends the scale. Returns the function that places a time and a height. */
  draw(pen, box, { now, nowX, top }) {
    const base = box.y + box.h - 19;
    const place = (time, height) => [
      nowX + ((time - now) * (nowX - box.x)) / this.span,
      base - ((base - box.y - 20) * height) / top,
    ];
    pen.clipped({ ...box, y: box.y + 16 }, () => {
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
        [box.x, base],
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
    pen.text("now", nowX, base + 12, { align: "center", alpha: 0.75 });
    return place;
  }
}
