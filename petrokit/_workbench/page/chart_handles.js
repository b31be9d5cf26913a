// What can be dragged in a chart: a parameter's line on either axis, and a Pickett plot's water line.

import { describe, HANDLE_COLOUR, paintGrip, paintLabel } from "./handles.js";
import { clamp, picked, shown, valueAt } from "./scales.js";

const TILT_AT = 0.04; // the porosity at which the grip for m sits

export function chartHandlesOf(state, frame) {
  const { terms } = state.chart;
  if (terms) {
    if (!terms.rw) return [];
    const line = { frame, terms, rw: terms.rw.value, m: terms.m.value };
    return [new WaterLine(line), ...(terms.m.parameter ? [new Tilt(line)] : [])].reverse();
  }
  return ["x", "y"].flatMap((axis) =>
    state.tracks.parameterLines
      .filter(({ curve, unit }) => curve === frame[axis]?.name && unit === frame[axis].unit)
      .flatMap((parameter) => {
        const segment = segmentFor(parameter, state.zone);
        return segment ? [new Cut(parameter, segment, frame, axis)] : [];
      }),
  );
}

/** The zone's line. For the whole well there is one only if some zone follows the default, and it is one number. */
function segmentFor({ segments }, zone) {
  const known = segments.filter(({ value }) => value !== null);
  if (zone) return known.find(({ own }) => own.zone === zone);
  const usual = known.filter(({ shared }) => shared.zone === null);
  const isOne = usual.length && usual.every(({ value, varies }) => !varies && value === usual[0].value);
  return isOne ? { ...usual[0], own: usual[0].shared } : null;
}

class Cut {
  moved = null;

  constructor(parameter, segment, frame, axis) {
    Object.assign(this, {
      parameter,
      segment,
      frame,
      axis,
      cursor: axis === "x" ? "ew-resize" : "ns-resize",
    });
  }

  get #at() {
    return this.frame[`${this.axis}Of`](this.moved ?? this.segment.value);
  }

  distanceTo(point) {
    return this.frame.holds(point) ? Math.abs(point[this.axis] - this.#at) : NaN;
  }

  paint(context, isHot) {
    const [{ left, top, width, height }, at] = [this.frame, this.#at];
    const ends = this.axis === "x" ? [at, top, at, top + height] : [left, at, left + width, at];
    if (!this.frame.holds({ x: ends[0], y: ends[1] })) return;
    strokeBetween(context, ends, isHot ? 2.5 : 1.5);
    paintGrip(context, (ends[0] + ends[2]) / 2, (ends[1] + ends[3]) / 2);
    const isOnRight = ends[0] > left + width / 2;
    Object.assign(context, { textAlign: isOnRight ? "right" : "left", textBaseline: "top" });
    paintLabel(
      context,
      this.parameter.parameter,
      ends[0] + (isOnRight ? -4 : 4),
      ends[1] + (isOnRight ? 16 : 4),
    );
  }

  describe(point, event) {
    const { parameter, unit } = this.parameter;
    return describe(parameter, shown(this.moved ?? this.segment.value), unit, this.segment, event.shiftKey);
  }

  drag(start, { x, y }) {
    const { frame } = this;
    this.moved =
      this.axis === "x"
        ? picked(frame.x.scale, frame.across(x), frame.width)
        : picked(frame.y.scale, frame.up(y), frame.height);
  }

  request(event) {
    const { parameter: name, unit, reads } = this.parameter;
    return {
      do: "drag",
      name,
      zone: this.segment[event.shiftKey ? "shared" : "own"].zone,
      size: this.moved,
      unit,
      reads,
    };
  }

  reset() {
    this.moved = null;
  }
}

/** The line, its tilt's grip and the lines of saturation share `line`, so that all move together. */
class PickettPart {
  constructor(line, term, unit) {
    Object.assign(this, { line, term, unit, own: line.terms[term] });
  }

  pointAt(porosity, saturation = 1) {
    const { frame, terms, rw, m } = this.line;
    const resistivity = (terms.a.value * rw) / (porosity ** m * saturation ** terms.n.value);
    return { x: frame.xOf(resistivity), y: frame.yOf(porosity) };
  }

  describe(point, event) {
    return describe(this.own.parameter, shown(this.line[this.term], 3), this.unit, this.own, event.shiftKey);
  }

  request(event) {
    const { zone } = this.own[event.shiftKey ? "shared" : "own"];
    return {
      do: "drag",
      name: this.own.parameter,
      zone,
      size: this.line[this.term],
      unit: this.unit,
      reads: this.unit,
    };
  }

  reset() {
    this.line[this.term] = this.own.value;
  }
}

class WaterLine extends PickettPart {
  cursor = "ew-resize";

  constructor(line) {
    super(line, "rw", "ohm.m");
  }

  distanceTo(point) {
    const [a, b] = [this.pointAt(1), this.pointAt(0.01)];
    const distance =
      Math.abs((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)) /
      Math.hypot(b.x - a.x, b.y - a.y);
    return this.own.parameter && this.line.frame.holds(point) ? distance + 1 : NaN; // the grip for m wins a tie
  }

  paint(context, isHot) {
    context.save();
    this.line.frame.clip(context);
    Object.assign(context, { textAlign: "left", textBaseline: "middle" });
    for (const saturation of [1, 0.5, 0.25, 0.1]) {
      const [a, b, label] = [1, 0.01, saturation === 1 ? 0.025 : 0.7].map((porosity) =>
        this.pointAt(porosity, saturation),
      );
      context.setLineDash(saturation === 1 ? [] : [3, 3]);
      strokeBetween(context, [a.x, a.y, b.x, b.y], saturation < 1 ? 0.7 : isHot ? 2.5 : 1.5);
      context.setLineDash([]);
      paintLabel(
        context,
        saturation === 1 ? "Sw 100 %" : 100 * saturation,
        label.x + (saturation === 1 ? -58 : -5),
        label.y,
      );
    }
    context.restore();
  }

  drag(start, point) {
    const { frame, m } = this.line;
    const ratio = (axis, place) =>
      valueAt(frame[axis].scale, place(point[axis])) / valueAt(frame[axis].scale, place(start[axis]));
    this.line.rw = Number(
      (this.own.value * ratio("x", frame.across) * ratio("y", frame.up) ** m).toPrecision(3),
    );
  }
}

/** The line turns about its point at a porosity of 1, which keeps Rw. */
class Tilt extends PickettPart {
  cursor = "move";

  constructor(line) {
    super(line, "m", "");
  }

  distanceTo({ x, y }) {
    const grip = this.pointAt(TILT_AT);
    return Math.max(Math.hypot(x - grip.x, y - grip.y) - 6, 0);
  }

  paint(context, isHot) {
    const grip = this.pointAt(TILT_AT);
    if (!this.line.frame.holds(grip)) return;
    Object.assign(context, {
      strokeStyle: HANDLE_COLOUR,
      fillStyle: HANDLE_COLOUR,
      textAlign: "right",
      textBaseline: "top",
    });
    paintGrip(context, grip.x, grip.y);
    paintLabel(context, isHot ? `m ${this.line.m}` : "m", grip.x - 5, grip.y + 2);
  }

  drag(start, { x, y }) {
    const { frame, terms, rw } = this.line;
    const [resistivity, porosity] = [
      valueAt(frame.x.scale, frame.across(x)),
      Math.min(valueAt(frame.y.scale, frame.up(y)), 0.5),
    ];
    this.line.m = Number(
      clamp(Math.log((terms.a.value * rw) / resistivity) / Math.log(porosity), 1, 5).toFixed(2),
    );
  }
}

function strokeBetween(context, [x0, y0, x1, y1], lineWidth) {
  Object.assign(context, { strokeStyle: HANDLE_COLOUR, fillStyle: HANDLE_COLOUR, lineWidth });
  context.beginPath();
  context.moveTo(x0, y0);
  context.lineTo(x1, y1);
  context.stroke();
}
