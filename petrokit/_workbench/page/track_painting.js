// Paints one track: its grid, shading, curves and quality flags.

import { blended, clamp, placeOf } from "./scales.js";
import { groupsOf, rangesOf, runsOf, sampleAt } from "./thinning.js";

const INSET = 0.012; // a value off the scale runs just inside the frame, where it cannot be taken for a null
const TILE = 12; // pixels
const DOTS_FROM = 9; // pixels between samples
// From pale yellow to dark blue, as in a print, so that zero can be told from null.
const SHADES = [[255, 255, 217], [199, 233, 180], [65, 182, 196], [34, 94, 168], [8, 29, 88]];
const PALETTE = Array.from({ length: 256 }, (_, shade) => [...blended(SHADES, (shade - 1) / 254), shade ? 255 : 0]);
export const FLAG_WIDTH = 5;

/** One painting of the tracks. Curves are thinned once, however many fills use them. */
export class Painter {
  #groups = new Map();
  #ranges = new Map();

  constructor(context, view) {
    this.context = context;
    this.view = view;
  }

  /** `box` has the track's `x` and `width`. */
  track(column, box, depthTicks) {
    const { context, view } = this;
    context.save();
    context.beginPath();
    context.rect(box.x, 0, box.width, view.height);
    context.clip();
    if (column.kind === "curves") this.#grid(column, box, depthTicks);
    for (const line of column.lines) if (line.style === "image") this.#image(line, box);
    for (const fill of column.fills) this.#fill(fill, box, column.kind === "volumes" ? 0 : INSET);
    for (const block of column.blocks) this.#blocks(block, box, column.kind);
    for (const line of column.lines.toReversed()) {
      if (line.style === "points") this.#points(line, box);
      else if (line.style !== "image") this.line(line, box);
    }
    context.fillStyle = "#f0a202";
    for (const flag of column.flags) this.#span(flag.top, flag.base, box.x, FLAG_WIDTH, 2);
    context.restore();
    context.fillStyle = "#55616d";
    context.fillRect(box.x + box.width - 1, 0, 1, view.height);
  }

  line(line, box, lineWidth = 1) {
    const { context } = this;
    const { groups, low, high } = this.#thinned(line);
    const runs = runsOf(groups, (at) => !Number.isNaN(low[at]));
    const isSparse = groups.length * DOTS_FROM < this.view.height;
    context.strokeStyle = context.fillStyle = line.colour;
    context.lineWidth = lineWidth;
    context.lineJoin = "bevel";
    // A curve that wraps comes in again from the other edge, dotted.
    for (const shift of line.wraps ? [0, -1, 1] : [0]) {
      const reach = line.wraps ? [-0.05, 1.05] : [INSET, 1 - INSET];
      const xOf = (value) => box.x + box.width * clamp(placeOf(line.scale, value) + shift, ...reach);
      context.setLineDash(shift ? [2, 2] : line.style === "dashed" ? [4, 3] : []);
      context.beginPath();
      for (const [first, stop] of runs) {
        let x = xOf(low[first]), wasOutside = false;
        context.moveTo(x, groups[first].y);
        for (let at = first; at < stop; at++) {
          const [one, other, y] = [xOf(low[at]), xOf(high[at]), groups[at].y];
          const isOutside = Math.max(one, other) < box.x || Math.min(one, other) > box.x + box.width;
          const [near, far] = Math.abs(one - x) < Math.abs(other - x) ? [one, other] : [other, one];
          if (isOutside && wasOutside && near === x) context.moveTo(near, y);
          else context.lineTo(near, y);
          if (far !== near) context.lineTo(far, y);
          if (isSparse || stop - first === 1) context.fillRect(far - 1.5, y - 1.5, 3, 3);
          [x, wasOutside] = [far, isOutside];
        }
      }
      context.stroke();
    }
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
    for (const place of isCrowded ? [] : minor) context.fillRect(Math.round(box.x + place * box.width), 0, 1, view.height);
    for (const depth of depthTicks) context.fillRect(box.x, Math.round(view.yOf(depth)), box.width, 1);
    context.fillStyle = "#d3dae1";
    for (const place of major) context.fillRect(Math.round(box.x + place * box.width), 0, 1, view.height);
  }

  #fill({ line, to, look, side }, box, inset) {
    const { groups } = this.#thinned(line);
    const across = (edge) => typeof edge === "number"
      ? new Float32Array(groups.length).fill(box.x + box.width * edge)
      : this.#thinned(edge).mean.map((v) => box.x + box.width * clamp(placeOf(edge.scale, v), inset, 1 - inset));
    const [left, right] = side === "left" ? [across(line), across(to)] : [across(to), across(line)];
    const path = new Path2D();
    for (const [first, stop] of runsOf(groups, (at) => !Number.isNaN(left[at] + right[at]))) {
      const rows = [];
      for (let at = first; at < stop; at++) {
        const [before, now] = [right[at - 1] - left[at - 1], right[at] - left[at]];
        if (side && at > first && before * now < 0) {
          const share = before / (before - now); // the shading closes where the curves cross
          const x = left[at - 1] + share * (left[at] - left[at - 1]);
          rows.push([x, x, groups[at - 1].y + share * (groups[at].y - groups[at - 1].y)]);
        }
        rows.push([left[at], side ? Math.max(left[at], right[at]) : right[at], groups[at].y]);
      }
      path.moveTo(rows[0][0], rows[0][2]);
      for (const [x, , y] of rows) path.lineTo(x, y);
      for (const [, x, y] of rows.reverse()) path.lineTo(x, y);
    }
    this.#paint(path, look);
  }

  #blocks({ look, spans }, box, kind) {
    const { context, view } = this;
    const rows = []; // spans that touch on the screen are painted as one
    for (let at = 0; at < spans.length; at += 2) {
      if (spans[at + 1] < view.top || spans[at] > view.base) continue;
      const [top, base] = [Math.max(view.yOf(spans[at]), -1), Math.min(view.yOf(spans[at + 1]), view.height + 1)];
      const last = rows.at(-1);
      if (last && top >= last[0] && top - last[1] < 0.3) last[1] = Math.max(last[1], base);
      else rows.push([top, base]);
    }
    const path = new Path2D();
    for (const [top, base] of rows) path.rect(box.x, top, box.width, Math.max(base - top, 0.7));
    this.#paint(path, look);
    if (kind === "flag" || kind === "lithology") return;
    Object.assign(context, { fillStyle: "#1c2733", textAlign: "left", textBaseline: "middle" });
    for (const [top, base] of rows) if (base - top > 11) context.fillText(look.label, box.x + 2, (top + base) / 2);
  }

  #span(top, base, x, width, least) {
    const { view } = this;
    if (base < view.top || top > view.base) return;
    const [start, end] = [Math.max(view.yOf(top), 0), Math.min(view.yOf(base), view.height)];
    this.context.fillRect(x, start - Math.max(least - (end - start), 0) / 2, width, Math.max(end - start, least));
  }

  #paint(path, look) {
    const { context } = this;
    Object.assign(context, { fillStyle: look.colour, globalAlpha: look.alpha });
    context.fill(path);
    context.globalAlpha = 1;
    if (!look.strokes.length) return;
    context.fillStyle = patternOf(context, look);
    context.fill(path);
  }

  #points({ index, values, scale, colour }, box) {
    const { context, view } = this;
    context.fillStyle = colour;
    context.beginPath();
    for (const { from, to } of groupsOf(index, view)) {
      for (let row = from; row < to; row += Math.ceil((to - from) / 8)) {
        if (Number.isNaN(values[row])) continue;
        const [x, y] = [box.x + box.width * clamp(placeOf(scale, values[row]), INSET, 1 - INSET), view.yOf(index.depth[row])];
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
    const binAt = Array.from({ length: width }, (_, x) => distances(x)).map((all) => all.indexOf(Math.min(...all)));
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

const patterns = new Map();

function patternOf(context, { pattern, strokes }) {
  if (!patterns.has(pattern)) {
    const tile = new OffscreenCanvas(TILE, TILE);
    const pen = Object.assign(tile.getContext("2d"), { strokeStyle: "#0009", lineWidth: 0.8, lineCap: "round" });
    for (const [x0, y0, x1, y1] of strokes) {
      for (const shift of [0, -1]) { // a stroke may run on into the next tile
        pen.moveTo(TILE * x0, TILE * (1 - y0 - shift));
        pen.lineTo(TILE * x1, TILE * (1 - y1 - shift));
      }
    }
    pen.stroke();
    patterns.set(pattern, context.createPattern(tile, "repeat"));
  }
  return patterns.get(pattern);
}
