// Paints a crossplot's or a histogram's axes, points and bars.

import { paintLabel } from "./handles.js";
import { blended, clamp, placeOf, shown } from "./scales.js";

const MARGIN = { left: 44, right: 18, top: 24, bottom: 32 };
const VIRIDIS = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const COLOURS = Array.from({ length: 64 }, (_, at) => blended(VIRIDIS, at / 63));
const [PLAIN, DIMMED, UNKNOWN, LIT] = [
  [0, 114, 178],
  [208, 214, 220],
  [140, 140, 140],
  [255, 122, 0],
];

/** Where a chart lies on its canvas. `y` is null for a histogram. */
export class Frame {
  constructor(canvas, x, y) {
    Object.assign(this, { x, y, left: MARGIN.left, top: MARGIN.top });
    this.width = Math.max(canvas.clientWidth - MARGIN.left - MARGIN.right, 1);
    this.height = Math.max(canvas.clientHeight - MARGIN.top - MARGIN.bottom, 1);
  }

  xOf = (value) => this.left + this.width * placeOf(this.x.scale, value);
  yOf = (value) => this.top + this.height * this.#downwards(placeOf(this.y.scale, value));
  across = (x) => (x - this.left) / this.width;
  up = (y) => this.#downwards((y - this.top) / this.height);

  #downwards(place) {
    return this.y.downwards ? place : 1 - place;
  }

  holds({ x, y }) {
    return (
      x >= this.left - 4 &&
      x <= this.left + this.width + 4 &&
      y >= this.top - 4 &&
      y <= this.top + this.height + 4
    );
  }

  clip(context) {
    context.beginPath();
    context.rect(this.left, this.top, this.width, this.height);
    context.clip();
  }
}

export function paintAxes(context, frame) {
  const { left, top, width, height } = frame;
  const write = (text, x, y, textAlign) => {
    Object.assign(context, { fillStyle: "#5d6b79", textAlign, textBaseline: "middle" }).fillText(text, x, y);
  };
  const rule = (...box) => Object.assign(context, { fillStyle: "#e9edf1" }).fillRect(...box.map(Math.round));
  for (const tick of frame.x.ticks.filter((value) => frame.holds({ x: frame.xOf(value), y: top }))) {
    rule(frame.xOf(tick), top, 1, height);
    write(shown(tick), frame.xOf(tick), top + height + 9, "center");
  }
  for (const tick of frame.y?.ticks.filter((value) => frame.holds({ x: left, y: frame.yOf(value) })) ?? []) {
    rule(left, frame.yOf(tick), width, 1);
    write(shown(tick), left - 4, frame.yOf(tick), "right");
  }
  write(frame.x.label, left + width / 2, top + height + 23, "center");
  context.save();
  context.translate(8, top + height / 2);
  context.rotate(-Math.PI / 2);
  write(frame.y?.label ?? "Samples", 0, 0, "center");
  context.restore();
  Object.assign(context, { strokeStyle: "#85919d", lineWidth: 1 }).strokeRect(
    left + 0.5,
    top + 0.5,
    width,
    height,
  );
}

/** Points are set pixel by pixel, which is quick for any number of them. Gives how many are off the scales. */
export function paintPoints(context, frame, colour, selected) {
  const ratio = devicePixelRatio;
  const [width, height] = [frame.width, frame.height].map((size) => Math.ceil(size * ratio));
  const [xs, ys] = [frame.x.values, frame.y.values];
  const size = Math.round(ratio * (xs.length > 5000 ? 2 : xs.length > 300 ? 2.6 : 4));
  const picture = new ImageData(width, height);
  const pixels = new Uint32Array(picture.data.buffer);
  const packed = ([red, green, blue]) => (255 << 24) | (blue << 16) | (green << 8) | red;
  const shades = COLOURS.map(packed);
  const shadeOf = (row) => {
    if (!colour) return packed(selected ? LIT : PLAIN);
    return shades[Math.round(63 * clamp(placeOf(colour.scale, colour.values[row]), 0, 1))] ?? packed(UNKNOWN);
  };
  let offScale = 0;
  const isTaken = new Uint8Array(pixels.length);
  for (const isDimmed of selected ? [true, false] : [false]) {
    const pass = isDimmed ? 1 : 2;
    for (let row = 0; row < xs.length; row++) {
      if (selected && Boolean(selected[row]) === isDimmed) continue;
      const [x, y] = [(frame.xOf(xs[row]) - frame.left) * ratio, (frame.yOf(ys[row]) - frame.top) * ratio];
      if (!(x >= -0.01 && x <= width + 0.01 && y >= -0.01 && y <= height + 0.01)) {
        offScale++;
        continue;
      }
      const first =
        clamp(Math.round(y - size / 2), 0, height - size) * width +
        clamp(Math.round(x - size / 2), 0, width - size);
      if (isTaken[first] === pass) continue; // it would only hide another
      isTaken[first] = pass;
      const shade = isDimmed ? packed(DIMMED) : shadeOf(row);
      for (let line = 0; line < size; line++)
        pixels.fill(shade, first + line * width, first + line * width + size);
    }
  }
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d").putImageData(picture, 0, 0);
  context.drawImage(canvas, frame.left, frame.top, width / ratio, height / ratio);
  if (colour) paintColourKey(context, frame, colour);
  return offScale;
}

function paintColourKey(context, frame, { name, scale }) {
  const [length, right] = [56, frame.left + frame.width];
  Object.assign(context, { fillStyle: "#5d6b79", textAlign: "right", textBaseline: "middle" });
  const end = right - context.measureText(shown(scale.right)).width - 4;
  context.fillText(shown(scale.right), right, 13);
  context.fillText(`${name}  ${shown(scale.left)}`, end - length - 4, 13);
  for (let x = 0; x < length; x++) {
    context.fillStyle = `rgb(${blended(VIRIDIS, x / length)})`;
    context.fillRect(Math.round(end - length + x), 9, 1, 8);
  }
}

/** Gives how many samples are off the scale. */
export function paintBars(context, frame, bins, selected) {
  const [all, lit] = [new Uint32Array(bins), new Uint32Array(bins)];
  let offScale = 0;
  frame.x.values.forEach((value, row) => {
    const place = placeOf(frame.x.scale, value);
    if (place < -1e-6 || place > 1 + 1e-6) return offScale++;
    const bin = clamp(Math.floor(place * bins), 0, bins - 1);
    all[bin]++;
    if (selected?.[row]) lit[bin]++;
  });
  const [most, step] = [Math.max(...all, 1), frame.width / bins];
  for (const [counts, colour] of [
    [all, "#8fb8d8"],
    [lit, `rgb(${LIT})`],
  ]) {
    context.fillStyle = colour;
    counts.forEach((count, bin) => {
      const height = (0.94 * frame.height * count) / most;
      context.fillRect(frame.left + bin * step, frame.top + frame.height - height, step - 0.5, height);
    });
  }
  Object.assign(context, { fillStyle: "#5d6b79", textAlign: "right", textBaseline: "middle" });
  context.fillText(most, frame.left - 4, frame.top + 0.06 * frame.height);
  context.fillText(0, frame.left - 4, frame.top + frame.height);
  return offScale;
}

export function paintGuides(context, frame, guides) {
  context.save();
  frame.clip(context);
  Object.assign(context, {
    strokeStyle: "#1c2733",
    fillStyle: "#1c2733",
    lineWidth: 0.8,
    textBaseline: "middle",
  });
  for (const { label, x, y } of guides) {
    const points = x.map((value, at) => ({ x: frame.xOf(value), y: frame.yOf(y[at]) }));
    context.beginPath();
    for (const point of points) context.lineTo(point.x, point.y);
    context.stroke();
    for (const point of points) context.fillRect(point.x - 1.5, point.y - 1.5, 3, 3);
    const last = points.findLast((point) => frame.holds(point) && point.y > frame.top + 8);
    if (!last) continue;
    // The lines end close together, so the first is named on its other side.
    const isOnRight = label !== guides[0].label && last.x + 60 < frame.left + frame.width;
    context.textAlign = isOnRight ? "left" : "right";
    paintLabel(context, label, last.x + (isOnRight ? 5 : -5), last.y);
  }
  context.restore();
}
