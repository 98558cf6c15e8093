// A customer, and the server at a desk.

export const LEGS = 5;
export const corners = (w, h) => [0.46, 0.46, 0.3, 0.3].map((share) => share * Math.min(w, h));

/**
 * A body `w` by `h`, standing at (x, floor). `mood` runs from −1 (cross) to 1 (happy), and `stride` from −1 to 1.
 * A `mark` takes the place of the mouth. Unless it is `shrinking`, its size is rounded so that drawings can be reused.
 */
export function drawCustomer(
  pen,
  x,
  floor,
  { w, h, colour, alpha = 1, stride = 0, mood = 1, hollow = false, mark, shrinking },
) {
  const look = {
    colour,
    alpha,
    hollow,
    marked: Boolean(mark),
    stride: Math.round(stride),
    mood: Math.round(mood * 2) / 2,
  };
  if (shrinking || alpha < 1) drawBody(pen, x, floor, w, h, look);
  else {
    const [wide, tall] = [Math.round(w), Math.round(h)];
    const box = { x: -wide / 2 - 4, y: -LEGS - tall - 2, w: wide + 8, h: tall + LEGS + 3 };
    pen.stamp(`${wide} ${tall} ${colour} ${hollow} ${look.marked} ${look.stride} ${look.mood}`, x, floor, box, () =>
      drawBody(pen, 0, 0, wide, tall, look),
    );
  }
  if (!mark || x < 4) return;
  const inside = h >= 21;
  pen.text(mark, x, floor - LEGS - (inside ? h * 0.34 : h + 8), {
    align: "center",
    bold: true,
    colour: inside && !hollow ? "white" : "ink",
  });
}

function drawBody(pen, x, floor, w, h, { colour, alpha, hollow, marked, stride, mood }) {
  const top = floor - LEGS - h;
  if (alpha === 1) pen.rect(x - w / 2 - 1.2, top - 1.2, w + 2.4, h + 1.2, { fill: "paper" }, corners(w, h)); // to stand out in a crowd
  for (const side of [-1, 1]) {
    const hip = x + side * Math.max(1.5, w * 0.17);
    pen.path(
      [
        [hip, floor - LEGS],
        [hip + side * stride * 3, floor - 1],
      ],
      { stroke: colour, alpha, width: 2 },
    );
  }
  pen.rect(
    x - w / 2,
    top,
    w,
    h,
    hollow ? { fill: colour, fillAlpha: 0.14, stroke: colour, alpha } : { fill: colour, alpha },
    corners(w, h),
  );

  const [faceX, faceY, eye] = [
    x + w * 0.1,
    top + h * (marked ? 0.22 : 0.36),
    Math.min(4.6, w * 0.2, 0.8 + h * (marked ? 0.055 : 0.085)),
  ];
  for (const side of [-1, 1]) {
    const eyeX = faceX + side * eye * 1.35;
    if (!hollow) pen.circle(eyeX, faceY, eye, { fill: "white", alpha });
    if (hollow || eye > 1.7) pen.circle(eyeX + eye * 0.3, faceY, eye * 0.52, { fill: hollow ? "ink" : "black", alpha });
  }
  if (marked || hollow || h <= 15) return;
  const lips = [-1, -0.5, 0, 0.5, 1].map((along) => [
    faceX + along * eye * 1.3,
    faceY + eye * (2.3 + mood * (0.35 - 0.75 * along ** 2)),
  ]);
  pen.path(lips, { stroke: "white", alpha, width: 1.3 });
}

/** The desk's left edge is at x. `beat` is a clock in seconds, which moves the hand and the snores. */
export function drawServer(pen, x, floor, { busy, asleep, beat }) {
  const [coat, top] = [{ fill: asleep ? "asleep" : "ink", alpha: asleep ? 1 : 0.78 }, floor - 17];
  if (asleep) {
    pen.rect(x + 21, top - 12, 17, 12, coat, [8, 8, 0, 0]);
    pen.circle(x + 14, top - 7, 6.5, coat);
    for (let i = 0; i < 3; i++) {
      const rise = (beat / 2.4 + i / 3) % 1;
      const [left, y, size] = [x + 20 + 24 * rise, top - 18 - 16 * rise, 3 + 5 * rise];
      const zed = [
        [left, y - size],
        [left + size, y - size],
        [left, y],
        [left + size, y],
      ];
      pen.path(zed, { stroke: "asleep", alpha: Math.min(1, 4 * (1 - rise)), width: 1.8 });
    }
  } else {
    pen.rect(x + 17, top - 14, 18, 14, coat, [8, 8, 0, 0]);
    pen.circle(x + (busy ? 24 : 27), top - 21.5, 6.5, coat);
    if (busy)
      pen.path(
        [
          [x + 17, top - 8],
          [x + 5, top - 7 + 4 * Math.sin(beat * 12)],
        ],
        { stroke: "ink", alpha: 0.78, width: 3.5 },
      );
  }
  pen.rect(x + 3, top + 3, 36, 14, { fill: "faint", alpha: 0.3 });
  pen.rect(x, top, 42, 3.5, { fill: busy ? "serving" : "faint" }, 2);
}
