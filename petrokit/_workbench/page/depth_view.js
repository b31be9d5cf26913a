// The depths in view, and the columns that label them: depth, zones, and the strip of the whole well.

import { clamp, interpolated, roundStep } from "./scales.js";

export const DEPTH_WIDTH = 50;
export const LANE_WIDTH = 18;
const LEAST_SPAN = 0.05; // in the depth unit; less than any log's step
const TICK_SPACING = 55; // pixels

export class DepthView {
  top = 0;
  base = 1;
  height = 1;
  axis = { top: 0, base: 1 };

  yOf = (depth) => ((depth - this.top) / (this.base - this.top)) * this.height;
  depthAt = (y) => this.top + (y / this.height) * (this.base - this.top);

  /** As near to these depths as the well allows. */
  show(top, base) {
    const margin = 0.01 * (this.axis.base - this.axis.top); // room to take hold of a top at the very edge
    const [first, last] = [this.axis.top - margin, this.axis.base + margin];
    const span = clamp(base - top, LEAST_SPAN, last - first);
    this.top = clamp((top + base - span) / 2, first, last - span);
    this.base = this.top + span;
  }

  zoom(factor, about = (this.top + this.base) / 2) {
    factor = Math.max(factor, LEAST_SPAN / (this.base - this.top));
    this.show(about - (about - this.top) * factor, about + (this.base - about) * factor);
  }

  scroll(pixels) {
    this.show(this.depthAt(pixels), this.depthAt(pixels + this.height));
  }

  get step() {
    return roundStep(((this.base - this.top) * TICK_SPACING) / this.height);
  }

  get ticks() {
    const [step, ticks] = [this.step, []];
    for (let count = Math.ceil(this.top / step); count * step <= this.base; count++) ticks.push(count * step);
    return ticks;
  }

  /** The other depth at this one: the vertical where the axis is along the hole, and the reverse. */
  otherAt(depth) {
    const { other } = this.axis;
    return other ? interpolated(other.places, other.values, depth) : NaN;
  }
}

export function paintDepths(context, view) {
  const decimals = Math.max(0, -Math.floor(Math.log10(view.step) + 1e-9));
  Object.assign(context, { textAlign: "center", textBaseline: "middle" });
  for (const depth of view.ticks) {
    const [y, other] = [view.yOf(depth), view.otherAt(depth)];
    if (y < 6 || y > view.height - 6) continue;
    context.fillStyle = "#1c2733";
    context.fillText(depth.toFixed(decimals), DEPTH_WIDTH / 2, y);
    context.fillRect(DEPTH_WIDTH - 4, Math.round(y), 4, 1);
    context.fillStyle = "#85919d";
    if (!Number.isNaN(other))
      context.fillText(other.toFixed(decimals + (view.step < 5)), DEPTH_WIDTH / 2, y + 11);
  }
  context.fillStyle = "#55616d";
  context.fillRect(DEPTH_WIDTH - 1, 0, 1, view.height);
}

export function paintZones(context, view, zones, chosen, width) {
  for (const zone of zones) {
    const x = DEPTH_WIDTH + zone.lane * LANE_WIDTH;
    for (const span of zone.spans) {
      const [top, base] = span.map((depth) => clamp(view.yOf(depth), 0, view.height));
      if (base <= top) continue;
      context.save();
      Object.assign(context, { fillStyle: zone.colour, globalAlpha: zone.name === chosen ? 0.55 : 0.22 });
      context.fillRect(x, top, LANE_WIDTH, base - top);
      Object.assign(context, {
        fillStyle: "#1c2733",
        globalAlpha: 1,
        textAlign: "center",
        textBaseline: "middle",
      });
      if (zone.name === chosen) context.font = `bold ${context.font}`;
      context.translate(x + LANE_WIDTH / 2, (top + base) / 2);
      context.rotate(-Math.PI / 2);
      context.fillText(fitted(context, zone.name, base - top - 4), 0, 0);
      context.restore();
    }
  }
  context.fillStyle = "#55616d";
  context.fillRect(DEPTH_WIDTH + width - 1, 0, 1, view.height);
}

function fitted(context, text, room) {
  for (let length = Math.min(text.length, 80); length > 2 || length === text.length; length--) {
    const part = length === text.length ? text : `${text.slice(0, length).trim()}…`;
    if (context.measureText(part).width <= room) return part;
  }
  return "";
}

export function paintOverview(context, view, zones, width, height) {
  const yOf = (depth) => clamp((depth - view.axis.top) / (view.axis.base - view.axis.top), 0, 1) * height;
  context.globalAlpha = 0.35;
  for (const zone of zones) {
    context.fillStyle = zone.colour;
    for (const [top, base] of zone.spans) context.fillRect(3, yOf(top), width - 6, yOf(base) - yOf(top));
  }
  Object.assign(context, { globalAlpha: 1, strokeStyle: "#17324a", fillStyle: "#17324a22", lineWidth: 1.5 });
  const frame = [1, yOf(view.top), width - 2, Math.max(yOf(view.base) - yOf(view.top), 3)];
  context.fillRect(...frame);
  context.strokeRect(...frame);
}
