// The zone's crossplot, Pickett plot or histogram, and the selection that lights up its depths.

import { chartHandlesOf } from "./chart_handles.js";
import { Frame, paintAxes, paintBars, paintGuides, paintPoints } from "./chart_painting.js";
import {
  byId,
  contextOf,
  counted,
  fill,
  follow,
  isDragging,
  make,
  pointIn,
  pressable,
  setOptions,
  tip,
} from "./dom.js";
import { nearest } from "./handles.js";
import { shown, valueAt } from "./scales.js";

const KINDS = { crossplot: "Crossplot", pickett: "Pickett", histogram: "Histogram" };
const NO_COLOUR = "-";

export class Chart {
  handles = [];
  selectedCount = 0;
  #state = null;
  #box = null; // the selection, as a range of values on each axis
  #hot = null;
  #picture = null; // all but the handles and the box, which change at every move of the pointer
  #postponed = null;

  /** `app` has `change(request)`, `choose(choices)` and `light(depths)`. */
  constructor(app) {
    this.app = app;
    const canvas = (this.canvas = byId("chart"));
    canvas.onpointermove = (event) => isDragging() || this.#hover(event);
    canvas.onpointerleave = () => isDragging() || this.#hover(null);
    canvas.onpointerdown = (event) => event.button === 0 && this.frame && this.#press(event);
    new ResizeObserver(() => this.#state && this.show(this.#state)).observe(byId("chart-box"));
  }

  show(state) {
    if (isDragging() && this.#hot) return void (this.#postponed = state);
    const chart = state.chart ?? { problem: "", names: [] };
    const subject = JSON.stringify([state.well, chart.kind, chart.x, chart.y]);
    if (subject !== this.subject) this.#box = null;
    Object.assign(this, { subject, frame: null, handles: [] });
    [this.#state, this.#hot, this.#postponed] = [state, null, null];
    this.#showControls(chart);
    Object.assign(byId("no-chart"), { hidden: Boolean(chart.series), textContent: chart.problem ?? "" });
    if (chart.series) {
      this.frame = new Frame(
        this.canvas,
        chart.series[0],
        chart.kind === "histogram" ? null : chart.series[1],
      );
      this.handles = chartHandlesOf(state, this.frame);
    }
    this.#select();
  }

  #showControls({ kind, names, x, y, colour }) {
    const key = JSON.stringify([kind, names, x, y, colour]);
    if (key === this.controls) return;
    this.controls = key;
    const picker = (label, choice, value, ...more) =>
      value !== undefined &&
      make(
        "label",
        {},
        label,
        setOptions(
          make("select", {
            name: choice,
            onchange: (event) => this.app.choose({ [choice]: event.target.value }),
          }),
          [...more, ...names.map((name) => [name, name])],
          value || NO_COLOUR,
        ),
      );
    fill(
      byId("chart-kinds"),
      Object.entries(KINDS).map(([own, label]) =>
        pressable(label, own === kind, () => this.app.choose({ chart: own })),
      ),
    );
    fill(
      byId("chart-curves"),
      kind === "histogram"
        ? picker("Curve", "counted", x)
        : [picker("x", "x", x), picker("y", "y", y), picker("colour", "colour", colour, [NO_COLOUR, "none"])],
    );
  }

  /** Finds the samples in the box, and paints everything. */
  #select() {
    const [{ chart }, frame, box] = [this.#state, this.frame, this.#box];
    const within = (axis, row) =>
      !box[axis] || (frame[axis].values[row] >= box[axis][0] && frame[axis].values[row] <= box[axis][1]);
    const selected =
      frame && box && Uint8Array.from(chart.depth, (_, row) => within("x", row) && within("y", row));
    const depths = selected ? chart.depth.filter((_, row) => selected[row]) : null;
    this.selectedCount = depths?.length ?? 0;
    this.app.light(depths);
    byId("chart-note").textContent = "";
    if (!frame || !this.canvas.clientWidth || !this.canvas.clientHeight) return;
    const context = contextOf(this.canvas);
    paintAxes(context, frame);
    const offScale = frame.y
      ? paintPoints(context, frame, chart.series[2], selected)
      : paintBars(context, frame, chart.bins, selected);
    paintGuides(context, frame, chart.guides ?? []);
    this.#picture = new OffscreenCanvas(this.canvas.width, this.canvas.height);
    this.#picture.getContext("2d").drawImage(this.canvas, 0, 0);
    byId("chart-note").textContent = byId("chart-note").title = this.#note(chart, depths, offScale);
    this.#paint();
  }

  #note({ depth, figures, terms, legend }, selected, offScale) {
    const count = counted(depth.length, "sample");
    const numbers = terms
      ? ["rw", "a", "m", "n"]
          .filter((name) => terms[name])
          .map((name) => [name === "rw" ? "Rw" : name, terms[name].value])
      : figures;
    return [
      selected
        ? `${selected.length.toLocaleString("en")} of ${count} selected; click to clear`
        : `${count}. Drag to select`,
      offScale && `${offScale.toLocaleString("en")} off scale`,
      numbers.map(([name, value]) => `${name} ${shown(value, 3)}`).join(", "),
      legend,
    ]
      .filter(Boolean)
      .join(". ");
  }

  #paint() {
    const [context, frame, box] = [contextOf(this.canvas), this.frame, this.#box];
    if (!frame || !this.#picture) return;
    context.drawImage(this.#picture, 0, 0, this.canvas.clientWidth, this.canvas.clientHeight);
    for (const handle of this.handles.toReversed()) handle.paint(context, handle === this.#hot);
    if (!box) return;
    const [[left, right], [top, base]] = [
      box.x.map(frame.xOf),
      box.y?.map(frame.yOf) ?? [frame.top, frame.top + frame.height],
    ];
    Object.assign(context, { strokeStyle: "#ff7a00", lineWidth: 1.5 }).strokeRect(
      left,
      top,
      right - left,
      base - top,
    );
  }

  #hover(event) {
    const point = event && pointIn(this.canvas, event);
    this.#hot = point && !this.#state?.isStale ? nearest(this.handles, point) : null;
    this.canvas.style.cursor = this.#hot?.cursor ?? "crosshair";
    tip(this.#hot?.describe(point, event), event);
    this.#paint();
  }

  #press(press) {
    this.#hover(press);
    const [start, handle] = [pointIn(this.canvas, press), this.#hot];
    if (handle) {
      const cancel = () => {
        handle.reset();
        this.show(this.#postponed ?? this.#state);
      };
      const move = (event) => {
        handle.drag(start, pointIn(this.canvas, event));
        tip(handle.describe(start, event), event);
        this.#paint();
      };
      const drop = async (event) => (await this.app.change(handle.request(event))) || cancel();
      follow(press, { move, drop, cancel });
      return;
    }
    const move = (event) => {
      const [end, frame] = [pointIn(this.canvas, event), this.frame];
      const range = (axis, place) =>
        frame[axis] &&
        [start, end].map((at) => valueAt(frame[axis].scale, place(at[axis]))).sort((a, b) => a - b);
      this.#box = frame && { x: range("x", frame.across), y: range("y", frame.up) };
      this.#paint();
    };
    const cancel = () => {
      this.#box = null;
      this.#select();
    };
    follow(press, { move, drop: () => this.#select(), cancel });
  }
}
