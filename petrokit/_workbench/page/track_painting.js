// Paints the tracks: their grids, shading, curves and quality flags.

import { inkOf, Raster } from "./raster.js";
import { blended, clamp, placeOf } from "./scales.js";
import { groupsOf, rangesOf, runsOf, sampleAt } from "./thinning.js";

const INSET = 0.012; // a value off the scale runs just inside the frame, where it cannot be taken for a null
const TILE = 12; // pixels
const DOTS_FROM = 9; // pixels between samples
// From pale yellow to dark blue, as in a print, so that zero can be told from null.
const SHADES = [
  [255, 255, 217],
  [199, 233, 180],
  [65, 182, 196],
  [34, 94, 168],
  [8, 29, 88],
];
const PALETTE = Array.from({ length: 256 }, (_, shade) => [
  ...blended(SHADES, (shade - 1) / 254),
  shade ? 255 : 0,
]);
export const FLAG_WIDTH = 5;

/** One painting of the tracks. Curves are thinned once, however many fills use them. */
export class Painter {
  #groups = new Map();
  #ranges = new Map();

  constructor(context, view) {
    this.context = context;
    this.view = view;
    this.raster = new Raster(Math.max(context.canvas.clientWidth, 1), Math.ceil(view.height));
  }

  /** Each of `boxes` has a column's `x` and `width`. */
  paint(columns, boxes) {
    const { context, view } = this;
    const inEachTrack = (work) =>
      columns.forEach((column, at) => {
        context.save();
        context.beginPath();
        context.rect(boxes[at].x, 0, boxes[at].width, view.height);
        context.clip();
        work(column, boxes[at]);
        context.restore();
      });
    inEachTrack((column, box) => {
      if (column.kind === "curves") this.#grid(column, box, view.ticks);
      for (const line of column.lines) if (line.style === "image") this.#image(line, box);
      for (const fill of column.fills) this.#fill(fill, box, column.kind === "volumes" ? 0 : INSET);
      for (const block of column.blocks) this.#blocks(block, box, column.kind);
      for (const line of column.lines.toReversed())
        if (!["image", "points"].includes(line.style)) this.#line(line, box);
    });
    this.raster.paintOn(context);
    inEachTrack((column, box) => {
      for (const line of column.lines) if (line.style === "points") this.#points(line, box);
      context.fillStyle = "#f0a202";
      for (const flag of column.flags) this.#span(flag.top, flag.base, box.x, FLAG_WIDTH, 2);
      context.fillStyle = "#55616d";
      context.fillRect(box.x + box.width - 1, 0, 1, view.height);
    });
  }

  #line(line, box) {
    const { groups, low, high } = this.#thinned(line);
    const runs = runsOf(groups, low, high);
    const reach = line.wraps ? [-0.05, 1.05] : [INSET, 1 - INSET];
    this.context.strokeStyle = this.context.fillStyle = line.colour;
    // A curve that wraps comes in again from the other edge, dotted.
    for (const shift of line.wraps ? [0, -1, 1] : [0]) {
      const [ones, others] = [low, high].map((ends) => acrossOf(ends, line.scale, box, reach, shift));
      const dashes = shift ? [2, 2] : line.style === "dashed" ? [4, 3] : [];
      if (groups.isDense) this.#bars(groups, runs, ones, others, dashes, box, inkOf(line.colour));
      else this.#strokes(groups, runs, ones, others, dashes);
    }
  }

  /** A bar for each row of pixels, from its lowest value to its highest, and long enough to touch the last. */
  #bars(groups, runs, ones, others, [dash, gap], box, ink) {
    for (const [first, stop] of runs) {
      for (let at = first; at < stop; at++) {
        const before = Math.max(at - 1, first);
        const left = Math.round(Math.min(ones[at], others[at], Math.max(ones[before], others[before])) - 0.5);
        const right = Math.round(
          Math.max(ones[at], others[at], Math.min(ones[before], others[before])) + 0.5,
        );
        const y = groups[at].y - 0.5;
        if (dash && y % (dash + gap) >= dash) continue;
        this.raster.bar(Math.max(left, box.x), Math.min(right, box.x + box.width), y, groups[at].rows, ink);
      }
    }
  }

  #strokes(groups, runs, ones, others, dashes) {
    const { context } = this;
    const isSparse = groups.length * DOTS_FROM < this.view.height;
    context.lineJoin = "bevel";
    context.setLineDash(dashes);
    context.beginPath();
    for (const [first, stop] of runs) {
      context.moveTo(ones[first], groups[first].y);
      for (let at = first; at < stop; at++) {
        context.lineTo(ones[at], groups[at].y);
        if (others[at] !== ones[at]) context.lineTo(others[at], groups[at].y);
        if (isSparse || stop - first === 1) context.fillRect(ones[at] - 1.5, groups[at].y - 1.5, 3, 3);
      }
    }
    context.stroke();
    context.setLineDash([]);
  }

  #thinned({ index, values }) {
    if (!this.#groups.has(index.depth)) this.#groups.set(index.depth, groupsOf(index, this.view));
    const groups = this.#groups.get(index.depth);
    if (!this.#ranges.has(values)) this.#ranges.set(values, rangesOf(values, groups));
    return { groups, ...this.#ranges.get(values) };
  }

  #grid({ grid: [major, minor] }, box, depthTicks) {
    const { context, view } = this;
    context.fillStyle = "#e9edf1";
    const isCrowded = minor.length * 3 > box.width;
    for (const place of isCrowded ? [] : minor)
      context.fillRect(Math.round(box.x + place * box.width), 0, 1, view.height);
    for (const depth of depthTicks) context.fillRect(box.x, Math.round(view.yOf(depth)), box.width, 1);
    context.fillStyle = "#d3dae1";
    for (const place of major) context.fillRect(Math.round(box.x + place * box.width), 0, 1, view.height);
  }

  #fill({ line, to, look, side }, box, inset) {
    const { groups } = this.#thinned(line);
    const across = (edge) =>
      typeof edge === "number"
        ? new Float32Array(groups.length).fill(box.x + box.width * edge)
        : acrossOf(this.#thinned(edge).mean, edge.scale, box, [inset, 1 - inset]);
    const [left, right] = side === "left" ? [across(line), across(to)] : [across(to), across(line)];
    if (groups.isDense) {
      const [ink, tile] = [inkOf(look.colour, look.alpha), look.strokes.length ? tileOf(look) : null];
      return groups.forEach(({ y, rows }, at) => {
        const start = Math.round(side ? left[at] : Math.min(left[at], right[at]));
        const end = Math.round(Math.max(left[at], right[at]));
        if (end > start) this.raster.bar(start, end, y - 0.5, rows, ink, tile);
      });
    }
    const path = new Path2D();
    for (const [first, stop] of runsOf(groups, left, right)) {
      // Down the left side and up the right. With one side, the shading closes where the curves cross.
      path.moveTo(left[first], groups[first].y);
      for (let at = first; at < stop; at++) path.lineTo(left[at], groups[at].y);
      for (let at = stop - 1; at >= first; at--) {
        path.lineTo(side ? Math.max(left[at], right[at]) : right[at], groups[at].y);
        if (!side || at === first) continue;
        const here = right[at] - left[at];
        const share = here / (here - (right[at - 1] - left[at - 1]));
        if (!(share > 0 && share < 1)) continue;
        path.lineTo(
          left[at] + share * (left[at - 1] - left[at]),
          groups[at].y + share * (groups[at - 1].y - groups[at].y),
        );
      }
    }
    this.#paint(look, () => this.context.fill(path));
  }

  #blocks({ look, spans }, box, kind) {
    const { context, view } = this;
    const rows = []; // spans that touch on the screen are painted as one
    for (let at = 0; at < spans.length; at += 2) {
      if (spans[at + 1] < view.top || spans[at] > view.base) continue;
      const [top, base] = [
        Math.max(view.yOf(spans[at]), -1),
        Math.min(view.yOf(spans[at + 1]), view.height + 1),
      ];
      const last = rows.at(-1);
      if (last && top >= last[0] && top - last[1] < 0.3) last[1] = Math.max(last[1], base);
      else rows.push([top, base]);
    }
    this.#paint(look, () =>
      rows.forEach(([top, base]) => context.fillRect(box.x, top, box.width, Math.max(base - top, 0.7))),
    );
    if (kind === "flag" || kind === "lithology") return;
    Object.assign(context, { fillStyle: "#1c2733", textAlign: "left", textBaseline: "middle" });
    for (const [top, base] of rows)
      if (base - top > 11) context.fillText(look.label, box.x + 2, (top + base) / 2);
  }

  #span(top, base, x, width, least) {
    const { view } = this;
    if (base < view.top || top > view.base) return;
    const [start, end] = [Math.max(view.yOf(top), 0), Math.min(view.yOf(base), view.height)];
    this.context.fillRect(
      x,
      start - Math.max(least - (end - start), 0) / 2,
      width,
      Math.max(end - start, least),
    );
  }

  #paint(look, fillShape) {
    const { context } = this;
    context.fillStyle = look.strokes.length
      ? context.createPattern(tileOf(look).canvas, "repeat")
      : look.colour;
    context.globalAlpha = look.strokes.length ? 1 : look.alpha;
    fillShape();
    context.globalAlpha = 1;
  }

  #points({ index, values, scale, colour }, box) {
    const { context, view } = this;
    context.fillStyle = colour;
    context.beginPath();
    for (const { from, to } of groupsOf(index, view)) {
      for (let row = from; row < to; row += Math.ceil((to - from) / 8)) {
        if (Number.isNaN(values[row])) continue;
        const [x, y] = [
          box.x + box.width * clamp(placeOf(scale, values[row]), INSET, 1 - INSET),
          view.yOf(index.depth[row]),
        ];
        context.moveTo(x + 1.7, y);
        context.arc(x, y, 1.7, 0, 2 * Math.PI);
      }
    }
    context.fill();
  }

  #image({ index, shades, bins }, box) {
    const { view } = this;
    const [width, height] = [Math.round(box.width), Math.round(view.height)];
    const distances = (x) => bins.map((place) => Math.abs(place - (x + 0.5) / width));
    const binAt = Array.from({ length: width }, (_, x) => distances(x)).map((all) =>
      all.indexOf(Math.min(...all)),
    );
    const picture = new ImageData(width, height);
    for (let y = 0; y < height; y++) {
      const row = sampleAt(index, view.depthAt(y + 0.5));
      for (let x = 0; x < width && row >= 0; x++) {
        picture.data.set(PALETTE[shades[row * bins.length + binAt[x]]], 4 * (y * width + x));
      }
    }
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext("2d").putImageData(picture, 0, 0);
    this.context.drawImage(canvas, box.x, 0);
  }
}

/** Where values lie on the canvas, kept within the places `least` and `most`. It runs for every point of a frame. */
function acrossOf(values, { left, right, log }, { x, width }, [least, most], shift = 0) {
  const across = new Float32Array(values.length);
  const [start, span] = log ? [Math.log(left), Math.log(right / left)] : [left, right - left];
  for (let at = 0; at < values.length; at++) {
    const place = ((log ? Math.log(Math.max(values[at], 1e-30)) : values[at]) - start) / span + shift;
    across[at] = x + width * Math.min(Math.max(place, least), most);
  }
  return across;
}

const tiles = new Map();

/** A square of a look's colour and pattern, as a canvas and as inks. */
function tileOf({ colour, alpha, pattern, strokes }) {
  const key = [colour, alpha, pattern].join();
  if (!tiles.has(key)) {
    const canvas = new OffscreenCanvas(TILE, TILE);
    const pen = canvas.getContext("2d");
    Object.assign(pen, { fillStyle: colour, globalAlpha: alpha }).fillRect(0, 0, TILE, TILE);
    Object.assign(pen, { globalAlpha: 1, strokeStyle: "#0009", lineWidth: 0.8, lineCap: "round" });
    for (const [x0, y0, x1, y1] of strokes) {
      for (const shift of [0, -1]) {
        // a stroke may run on into the next tile
        pen.moveTo(TILE * x0, TILE * (1 - y0 - shift));
        pen.lineTo(TILE * x1, TILE * (1 - y1 - shift));
      }
    }
    pen.stroke();
    tiles.set(key, {
      canvas,
      side: TILE,
      inks: new Uint32Array(pen.getImageData(0, 0, TILE, TILE).data.buffer),
    });
  }
  return tiles.get(key);
}
