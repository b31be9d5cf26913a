// The tracks' widths and headers, and the values under the cursor, which the headers show.

import { DEPTH_WIDTH } from "./depth_view.js";
import { byId, fill, make } from "./dom.js";
import { shown } from "./scales.js";
import { sampleAt } from "./thinning.js";

const LEAST_TRACK = 60; // pixels; with less room than this the tracks scroll sideways
const FIXED_WIDTHS = { flag: 13, lithology: 26, text: 44, intervals: 44 };
const SHARES = [0.85, 1, 1.7];
const MOST_IN_KEY = 6;

/** Each column's `x` and `width`, to the right of `start`. */
export function boxesOf({ columns, parameterLines }, start, room) {
  // A line is picked by eye, so a track gets more room for each that it holds.
  const linesIn = (column) =>
    parameterLines.filter(({ curve }) => column.lines.some(({ name }) => name === curve));
  const shareOf = (column) => column.width * SHARES[Math.min(linesIn(column).length, SHARES.length - 1)];
  const sum = (widthOf) => columns.reduce((total, column) => total + widthOf(column), 0);
  const fixed = sum((column) => FIXED_WIDTHS[column.kind] ?? 0);
  const shares = sum((column) => (column.kind in FIXED_WIDTHS ? 0 : shareOf(column)));
  const each = Math.max((room - start - fixed) / shares, LEAST_TRACK);
  let edge = start;
  return columns.map((column) => {
    const x = Math.floor(edge + 1e-6);
    edge += FIXED_WIDTHS[column.kind] ?? each * shareOf(column);
    return { x, width: Math.floor(edge + 1e-6) - x };
  });
}

/** Gives a function that shows the values at a depth, or with NaN shows none. */
export function showHeaders({ axis, columns }, boxes, zoneWidth, view, openMenu) {
  const readers = [];
  const output = (read, idle = "") => {
    const element = make("output");
    readers.push((depth) => {
      const value = Number.isNaN(depth) ? "" : read(depth);
      Object.assign(element, { value: value || idle, className: value ? "" : "idle" });
    });
    return element;
  };
  const depthOf = (name, className, read) =>
    make(
      "div",
      { className: `depth ${className}` },
      make("b", {}, name),
      output((depth) => (Number.isNaN(read(depth)) ? "" : read(depth).toFixed(2)), axis.unit),
    );

  const lineHeader = (line) =>
    make(
      "button",
      {
        className: line.style,
        style: { color: line.colour },
        title: `${line.name} ${line.unit}`,
        onclick: (e) => openMenu(e, { line }),
      },
      make(
        "span",
        { className: "reading" },
        make("b", {}, line.name),
        output((depth) => readingOf(line, depth, view), line.unit),
      ),
      make(
        "span",
        { className: "ends" },
        [line.scale.left, line.scale.right].map((end) => make("span", {}, shown(end, 3))),
      ),
    );

  const columnHeader = (column) => {
    const button = make("button", { title: column.name, onclick: (event) => openMenu(event, { column }) });
    if (column.kind === "volumes")
      return fill(
        button,
        column.fills.slice(-MOST_IN_KEY).map(({ look }) => keyEntry(look)),
      );
    button.className = "upright";
    if (column.kind === "flag")
      readers.push((depth) => button.classList.toggle("lit", Boolean(blockAt(column, depth))));
    return fill(button, make("span", {}, column.name));
  };

  fill(
    byId("headers"),
    make(
      "div",
      { style: { width: `${DEPTH_WIDTH}px` } },
      depthOf(axis.name, "", (depth) => depth),
      axis.other && depthOf(axis.other.name, "soft", (d) => view.otherAt(d)),
    ),
    zoneWidth > 0 &&
      make("div", { style: { width: `${zoneWidth}px` } }, make("span", { className: "upright" }, "Zones")),
    columns.map((column, at) =>
      make(
        "div",
        { style: { width: `${boxes[at].width}px` } },
        column.lines.length ? column.lines.map(lineHeader) : columnHeader(column),
      ),
    ),
  );
  return (depth) => readers.forEach((read) => read(depth));
}

function keyEntry(look) {
  return make(
    "span",
    { className: "key-entry" },
    make("i", { style: { background: look.colour } }),
    make("span", {}, look.label),
  );
}

function readingOf(line, depth, view) {
  if (!line.values) return "";
  const row = sampleAt(line.index, depth);
  if (line.style !== "points") return row < 0 ? "null" : shown(line.values[row], 3);
  const isNear = row >= 0 && Math.abs(view.yOf(line.index.depth[row]) - view.yOf(depth)) < 4;
  return isNear && !Number.isNaN(line.values[row]) ? shown(line.values[row], 3) : "";
}

export function blockAt(column, depth) {
  return column.blocks.find(({ spans }) =>
    spans.some((top, at) => at % 2 === 0 && top <= depth && depth <= spans[at + 1]),
  );
}
