// Shapes and words on a canvas, in the page's colours and font. A box is { x, y, w, h }, in CSS pixels.

/** What each colour means is in drawn.css. */
const MEANINGS = ["waiting", "serving", "arriving", "asleep", "faint"];
const MOST_STAMPS = 300;

function colourBehind(element) {
  if (!element) return "#fff";
  const { backgroundColor } = getComputedStyle(element);
  return /^rgba|\//.test(backgroundColor) ? colourBehind(element.parentElement) : backgroundColor;
}

export class Pen {
  #stamps = new Map();

  constructor(canvas) {
    this.canvas = canvas;
    this.context = canvas.getContext("2d");
  }

  /** Read the canvas's size, colours and font again. `sharpness` is device pixels for each CSS pixel. */
  fit(sharpness) {
    const { canvas } = this;
    const style = getComputedStyle(canvas);
    this.box = { x: 0, y: 0, w: canvas.clientWidth, h: canvas.clientHeight };
    this.colours = { ink: style.color, paper: colourBehind(canvas), white: "#fff", black: "#1b1b1b" };
    for (const name of MEANINGS) this.colours[name] = style.getPropertyValue(`--mg-${name}`);
    Object.assign(canvas, { width: Math.round(this.box.w * sharpness), height: Math.round(this.box.h * sharpness) });
    this.sharpness = sharpness;
    this.#stamps.clear();
    this.#prepare(0, 0);
    this.fonts = [400, 700].map((weight) => `${weight} ${style.fontSize} ${style.fontFamily}`);
  }

  #prepare(x, y) {
    this.context.setTransform(this.sharpness, 0, 0, this.sharpness, x * this.sharpness, y * this.sharpness);
    Object.assign(this.context, {
      imageSmoothingEnabled: false,
      lineCap: "round",
      lineJoin: "round",
      textBaseline: "middle",
    });
  }

  get narrow() {
    return this.box.w < 540;
  }

  clear() {
    this.context.clearRect(0, 0, this.box.w + 1, this.box.h + 1);
  }

  /** A look has a `fill` or a `stroke` or both, and may have `alpha`, `fillAlpha`, `width` and `dash`. */
  #paint({ fill, stroke, alpha = 1, fillAlpha = 1, width = 1.5, dash = [] }, trace) {
    const { context } = this;
    context.beginPath();
    trace(context);
    if (fill) Object.assign(context, { fillStyle: this.colours[fill], globalAlpha: alpha * fillAlpha }).fill();
    if (!stroke) return;
    context.setLineDash(dash);
    Object.assign(context, { strokeStyle: this.colours[stroke], globalAlpha: alpha, lineWidth: width }).stroke();
  }

  path(points, look) {
    this.#paint(look, (context) => points.forEach(([x, y]) => context.lineTo(x, y)));
  }

  level(from, to, y, look) {
    this.path(
      [from, to].map((x) => [x, y]),
      look,
    );
  }

  /** An S-shaped curve between two points. Its ends are horizontal, or vertical if `upright`. */
  link([x0, y0], [x1, y1], look, upright = false) {
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.#paint(look, (context) => {
      context.moveTo(x0, y0);
      context.bezierCurveTo(...(upright ? [x0, y, x1, y] : [x, y0, x, y1]), x1, y1);
    });
  }

  arrow([x0, y0], [x1, y1], look) {
    const angle = Math.atan2(y1 - y0, x1 - x0);
    const barb = (turn) => [x1 - 8 * Math.cos(angle + turn), y1 - 8 * Math.sin(angle + turn)];
    this.path(
      [
        [x0, y0],
        [x1, y1],
      ],
      look,
    );
    if (Math.hypot(x1 - x0, y1 - y0) > 9) this.path([barb(0.45), [x1, y1], barb(-0.45)], look);
  }

  rect(x, y, w, h, look, corners = 0) {
    this.#paint(look, (context) => context.roundRect(x, y, w, h, corners));
  }

  circle(x, y, radius, look, from = 0, to = 2 * Math.PI) {
    this.#paint(look, (context) => context.arc(x, y, radius, from, to));
  }

  /**
   * What `draw()` makes within `box`, with its origin at (x, y). It is drawn once for each `name` and `version` and
   * then copied, which is several times quicker on a computer without a graphics card.
   */
  stamp(name, x, y, box, draw, version = "") {
    const { context, sharpness } = this;
    if (this.#stamps.get(name)?.version !== version) {
      if (this.#stamps.size >= MOST_STAMPS) this.#stamps.delete(this.#stamps.keys().next().value);
      this.context = new OffscreenCanvas(Math.ceil(box.w * sharpness), Math.ceil(box.h * sharpness)).getContext("2d");
      this.#prepare(-box.x, -box.y);
      draw();
      this.#stamps.set(name, { version, image: this.context.canvas.transferToImageBitmap() });
      this.context = context;
    }
    const { image } = this.#stamps.get(name);
    const onPixel = (place) => Math.round(place * sharpness) / sharpness;
    context.globalAlpha = 1;
    context.drawImage(image, onPixel(x + box.x), onPixel(y + box.y), image.width / sharpness, image.height / sharpness);
  }

  clipped({ x, y, w, h }, draw) {
    this.context.save();
    this.#paint({}, (context) => context.rect(...[x, y, w, h].map(Math.round)));
    this.context.clip();
    draw();
    this.context.restore();
  }

  measure(words, bold = false) {
    this.context.font = this.fonts[+bold];
    return this.context.measureText(words).width;
  }

  /**
   * Write the first of `wordings` that fits in `room`, if any does, and return its left and right ends.
   * It is moved sideways if it would leave the box `within`.
   */
  text(
    wordings,
    x,
    y,
    { align = "left", bold = false, colour = "ink", alpha = 1, within = this.box, room = within.w } = {},
  ) {
    for (const words of [wordings].flat()) {
      const width = this.measure(words, bold);
      if (width > room) continue;
      const wanted = x - width * { left: 0, center: 0.5, right: 1 }[align];
      const left = Math.max(within.x, Math.min(wanted, within.x + within.w - width));
      Object.assign(this.context, { fillStyle: this.colours[colour], globalAlpha: alpha }).fillText(words, left, y);
      return [left, left + width];
    }
    return [x, x];
  }
}

/** Cut a box into rows. A size above 1 is in pixels. Any other is a share of the height that is left. */
export function rows(box, sizes, gap = 8) {
  const spare = box.h - gap * (sizes.length - 1) - sizes.reduce((sum, size) => sum + (size > 1 ? size : 0), 0);
  let y = box.y;
  return sizes.map((size) => {
    const row = { ...box, y, h: size > 1 ? size : size * spare };
    y += row.h + gap;
    return row;
  });
}

export function columns(box, sizes, gap = 24) {
  const turned = ({ x, y, w, h }) => ({ x: y, y: x, w: h, h: w });
  return rows(turned(box), sizes, gap).map(turned);
}
