// What can be dragged in the tracks. A handle paints itself, says how near a point is, and makes a request of a drag.

import { clamp, interpolated, picked, placeOf, rounded, shown } from "./scales.js";
import { sampleAt } from "./thinning.js";

export const HANDLE_COLOUR = "#c2187a";
const FINE = 5; // with Alt held, a line moves this many times less than the pointer

export function handlesOf(tracks, boxes, view, left) {
  const handles = [];
  tracks.columns.forEach((column, at) => {
    for (const line of column.lines) {
      for (const parameter of tracks.parameterLines.filter(({ curve }) => curve === line.name)) {
        handles.push(
          ...parameter.segments.map((segment) => new Segment(parameter, segment, line, boxes[at], view)),
        );
      }
    }
  });
  handles.push(...tracks.levels.map((level) => new Level(level, view, left)));
  return [...handles, ...tracks.tops.map((top) => new Top(top, tracks.tops, view, left))];
}

/** What a drag of a parameter will change, and where that is written. Shift takes the value that zones share. */
export function describe(name, value, unit, { own, shared }, isShared) {
  const { zone, file } = isShared ? shared : own;
  const lines = [
    `${name} = ${value} ${unit === "v/v" ? "" : unit}`,
    `${zone ? `in ${zone}` : "for the whole well"} → ${file}`,
  ];
  if (!isShared && shared.zone !== own.zone)
    lines.push(`Shift: change it for ${shared.zone ?? "the whole well"}`);
  return lines.join("\n");
}

/** A parameter's line, within one zone. */
class Segment {
  cursor = "ew-resize";
  moved = null;

  constructor(parameter, segment, line, box, view) {
    Object.assign(this, { parameter, segment, line, box, view });
  }

  #xOf(value) {
    const place = value == null ? NaN : placeOf(this.line.scale, value);
    return place >= -1e-6 && place <= 1 + 1e-6
      ? this.box.x + clamp(place * this.box.width, 1, this.box.width - 2)
      : NaN;
  }

  #valueAt(y) {
    if (this.moved !== null || !this.segment.varies) return this.moved ?? this.segment.value;
    return this.parameter.values[sampleAt(this.line.index, this.view.depthAt(y))];
  }

  get #ends() {
    return [this.segment.top, this.segment.base].map((depth) =>
      clamp(this.view.yOf(depth), 0, this.view.height),
    );
  }

  distanceTo({ x, y }) {
    const [top, base] = this.#ends;
    const isBeside = y >= top && y <= base && x >= this.box.x && x < this.box.x + this.box.width;
    return isBeside ? Math.abs(x - this.#xOf(this.#valueAt(y))) : NaN;
  }

  paint(context, isHot, chosenZone) {
    const [top, base] = this.#ends;
    if (base - top < 1) return;
    const isChosen = this.segment.own.zone === chosenZone || !chosenZone;
    context.save();
    Object.assign(context, {
      strokeStyle: HANDLE_COLOUR,
      fillStyle: HANDLE_COLOUR,
      lineWidth: isHot ? 2.5 : 1.5,
    });
    context.globalAlpha = isChosen || isHot ? 1 : 0.45;
    context.beginPath();
    const step = this.segment.varies && this.moved === null ? 2 : base - top;
    for (let y = top, isDown = false; y < base + step; y += step) {
      const x = this.#xOf(this.#valueAt(clamp(y, top + 0.5, base - 0.5)));
      if (!Number.isNaN(x)) context[isDown ? "lineTo" : "moveTo"](x, Math.min(y, base));
      isDown = !Number.isNaN(x);
    }
    context.stroke();
    const [middle, x] = [(top + base) / 2, this.#xOf(this.#valueAt((top + base) / 2))];
    if (base - top > 24) paintGrip(context, x, middle);
    if (isChosen && base - top > 150 && !Number.isNaN(x)) this.#label(context, x, top);
    context.restore();
  }

  #label(context, x, top) {
    const hasRoomOnLeft = x - this.box.x > 13;
    context.translate(x + (hasRoomOnLeft ? -7 : 8), top + 16);
    context.rotate(-Math.PI / 2);
    Object.assign(context, {
      textAlign: "right",
      textBaseline: "middle",
      font: context.font.replace("10px", "9px"),
    });
    paintLabel(context, this.parameter.parameter, 0, 0);
  }

  describe(point, event) {
    const { parameter, unit } = this.parameter;
    return describe(parameter, shown(this.#valueAt(point.y)), unit, this.segment, event.shiftKey);
  }

  drag(start, point, event) {
    this.from ??= placeOf(this.line.scale, this.#valueAt(start.y));
    const pixels = this.box.width * (event.altKey ? FINE : 1);
    this.moved = picked(this.line.scale, this.from + (point.x - start.x) / pixels, pixels);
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
    this.moved = this.from = null;
  }
}

/** A line across all the tracks. */
class Across {
  cursor = "ns-resize";
  moved = null;

  constructor(depth, view, left) {
    Object.assign(this, { depth, view, left });
  }

  distanceTo({ x, y }) {
    return x < this.left ? NaN : Math.abs(y - this.view.yOf(this.depth)) + 1; // a parameter's line wins a tie
  }

  paintLine(context, colour, isHot, label) {
    const [y, width] = [
      Math.round(this.view.yOf(this.moved ?? this.depth)) + 0.5,
      context.canvas.clientWidth,
    ];
    if (y < 0 || y > this.view.height) return;
    Object.assign(context, { strokeStyle: colour, fillStyle: colour, lineWidth: isHot ? 2.5 : 1 });
    context.beginPath();
    context.moveTo(this.left, y);
    context.lineTo(width, y);
    context.stroke();
    Object.assign(context, { textAlign: "right", textBaseline: "top" });
    if (label) paintLabel(context, label, width - 4, y + 3);
  }

  reset() {
    this.moved = null;
  }
}

class Top extends Across {
  constructor(top, tops, view, left) {
    super(top.depth, view, left);
    const at = tops.indexOf(top);
    Object.assign(this, {
      top,
      above: tops[at - 1]?.depth ?? -Infinity,
      below: tops[at + 1]?.depth ?? Infinity,
    });
  }

  paint(context, isHot) {
    this.paintLine(context, "#17324a", isHot);
  }

  describe() {
    const { name, unit } = this.view.axis;
    return `${this.top.name}\n${shown(this.moved ?? this.depth, 7)} ${unit} ${name}`;
  }

  drag(start, point) {
    const { view } = this;
    const pixel = view.depthAt(1) - view.top;
    const depth = rounded(this.depth + (point.y - start.y) * pixel, Math.max(pixel, 0.01));
    this.moved = clamp(
      depth,
      Math.max(this.above + 0.02, view.axis.top),
      Math.min(this.below - 0.02, view.axis.base),
    );
  }

  request() {
    return { do: "top", along: this.top.along, depth: this.moved };
  }
}

/** A parameter that is a depth, such as a contact. */
class Level extends Across {
  constructor(level, view, left) {
    super(level.depth, view, left);
    this.level = level;
  }

  get #value() {
    return interpolated(this.level.places, this.level.values, this.moved ?? this.depth);
  }

  paint(context, isHot) {
    this.paintLine(context, HANDLE_COLOUR, isHot, this.level.parameter);
  }

  describe() {
    return describe(
      this.level.parameter,
      shown(this.size ?? this.#value, 6),
      this.level.unit,
      this.level,
      false,
    );
  }

  drag(start, point) {
    const { places } = this.level;
    this.moved = clamp(this.view.depthAt(point.y), places[0], places.at(-1));
    this.size = rounded(this.#value, Math.max(this.view.depthAt(1) - this.view.top, 0.01));
  }

  request() {
    const { parameter: name, unit } = this.level;
    return { do: "drag", name, zone: null, size: this.size, unit, reads: unit };
  }

  reset() {
    this.moved = this.size = null;
  }
}

export function paintGrip(context, x, y) {
  context.save();
  Object.assign(context, { fillStyle: "white", lineWidth: 1.5 });
  context.beginPath();
  context.arc(x, y, 3.5, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  context.restore();
}

/** Text with a white edge, to be read over curves. */
export function paintLabel(context, text, x, y) {
  context.save();
  Object.assign(context, { strokeStyle: "white", lineWidth: 3.5, lineJoin: "round" });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
  context.restore();
}

const REACH = 6; // pixels

export function nearest(handles, point) {
  let [found, least] = [null, REACH];
  for (const handle of handles) {
    const distance = handle.distanceTo(point);
    if (distance < least) [found, least] = [handle, distance];
  }
  return found;
}
