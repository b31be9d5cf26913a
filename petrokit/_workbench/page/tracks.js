// The log tracks: zooming, scrolling, the cursor, and taking hold of a line.

import { DEPTH_WIDTH, DepthView, LANE_WIDTH, paintDepths, paintOverview, paintZones } from "./depth_view.js";
import { byId, contextOf, follow, isDragging, pointIn, tip } from "./dom.js";
import { handlesOf, nearest } from "./handles.js";
import { blockAt, boxesOf, showHeaders } from "./headers.js";
import { shown } from "./scales.js";
import { FLAG_WIDTH, Painter } from "./track_painting.js";

const HINT =
  "Drag a pink line or a top · wheel scrolls · Ctrl+wheel zooms · drag in the depths to zoom · click a curve's name";
const METRES = { m: 1, ft: 0.3048 };
const PIXELS_A_METRE = 96 / 0.0254;

export class Tracks {
  view = new DepthView();
  handles = [];
  #data = null;
  #lit = null; // the depths that a chart's selection holds
  #hot = null; // the handle under the pointer, or in hand
  #cursor = NaN;
  #range = null; // being swept in the depth column
  #due = new Set();
  #postponed = null;

  /** `app` has `change(request)`, `chooseZone(name)` and `openMenu(event, subject)`. */
  constructor(app) {
    this.app = app;
    const plot = (this.plot = byId("plot"));
    plot.onpointermove = (event) => isDragging() || this.#hover(event);
    plot.onpointerleave = () => isDragging() || this.#hover(null);
    plot.onpointerdown = (event) => event.button === 0 && this.#data && this.#press(event);
    plot.onkeydown = (event) => this.#key(event);
    plot.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    byId("overview").onpointerdown = (event) => this.#pressOverview(event);
    byId("zoom-in").onclick = () => this.#move(() => this.view.zoom(0.5));
    byId("zoom-out").onclick = () => this.#move(() => this.view.zoom(2));
    byId("zoom-all").onclick = () => this.#move(() => this.view.show(-1e9, 1e9));
    byId("zoom-zone").onclick = () => this.#move(() => this.#frame(this.zone));
    new ResizeObserver(() => this.#data && !isDragging() && this.#layOut()).observe(byId("sheet-scroll"));
  }

  show(state) {
    if (isDragging()) return void (this.#postponed = state); // the line in hand must not be swept away
    const [before, view] = [this.#data, this.view];
    this.#postponed = this.#hot = null;
    this.#data = state.tracks ?? null;
    Object.assign(byId("no-tracks"), { hidden: Boolean(state.tracks), textContent: state.noTracks ?? "" });
    if (!state.tracks) return;
    const { axis } = state.tracks;
    const converted = [view.top, view.base].map((depth) =>
      view.otherAt(Math.min(Math.max(depth, view.axis.top), view.axis.base)),
    );
    view.axis = axis;
    if (!before || state.well !== this.well || state.zone !== this.zone) this.#frame(state.zone);
    else if (axis.name === before.axis.name) view.show(view.top, view.base);
    else if (converted[1] > converted[0]) view.show(...converted);
    else this.#frame(state.zone);
    Object.assign(this, { well: state.well, zone: state.zone, isStale: state.isStale });
    byId("zoom-zone").disabled = !state.zone;
    byId("hint").textContent = byId("hint").title = state.tracks.footnote || HINT;
    this.#layOut();
  }

  light(depths) {
    this.#lit = depths;
    this.#repaint("overlay");
  }

  #frame(name) {
    const spans = this.#data.zones.find((zone) => zone.name === name)?.spans;
    const [top, base] = spans ? [spans[0][0], spans.at(-1)[1]] : this.#data.axis.start;
    const margin = (spans ? 0.1 : 0.02) * (base - top);
    this.view.show(top - margin, base + margin);
  }

  #layOut() {
    const data = this.#data;
    this.zoneWidth = LANE_WIDTH * Math.max(0, ...data.zones.map((zone) => zone.lane + 1));
    this.boxes = boxesOf(data, DEPTH_WIDTH + this.zoneWidth, byId("sheet-scroll").clientWidth);
    byId("sheet").style.width = `${this.boxes.at(-1).x + this.boxes.at(-1).width}px`;
    this.read = showHeaders(data, this.boxes, this.zoneWidth, this.view, this.app.openMenu);
    this.view.height = Math.max(this.plot.clientHeight, 1);
    this.handles = handlesOf(data, this.boxes, this.view, DEPTH_WIDTH);
    this.paint();
  }

  paint() {
    this.#paintCurves();
    this.#paintOverlay();
  }

  /** However many events come between two frames, each layer is painted once. */
  #repaint(...layers) {
    if (!this.#due.size) {
      requestAnimationFrame(() => {
        if (this.#data && this.#due.has("curves")) this.#paintCurves();
        if (this.#data) this.#paintOverlay();
        this.#due.clear();
      });
    }
    for (const layer of layers) this.#due.add(layer);
  }

  #move(change) {
    if (!this.#data) return;
    change();
    this.#repaint("curves", "overlay");
  }

  #paintCurves() {
    const [{ columns, zones, axis }, view, context] = [this.#data, this.view, contextOf(byId("curves"))];
    const overview = byId("overview");
    paintDepths(context, view);
    paintZones(context, view, zones, this.zone, this.zoneWidth);
    new Painter(context, view).paint(columns, this.boxes);
    paintOverview(contextOf(overview), view, zones, overview.clientWidth, overview.clientHeight);
    const ratio = ((view.base - view.top) * METRES[axis.unit] * PIXELS_A_METRE) / view.height;
    byId("ratio").textContent = Number.isNaN(ratio) ? "" : `1:${Number(ratio.toPrecision(2))}`;
  }

  #paintOverlay() {
    const [view, context, width] = [this.view, contextOf(byId("overlay")), this.plot.clientWidth];
    if (this.#lit) this.#paintLit(context, width);
    for (const handle of this.handles.toReversed()) handle.paint(context, handle === this.#hot, this.zone);
    context.fillStyle = "#0b6bb033";
    if (this.#range) context.fillRect(0, this.#range[0], width, this.#range[1] - this.#range[0]);
    context.fillStyle = "#0b6bb099";
    context.fillRect(0, Math.round(this.#cursor), width, 1);
    this.read(view.depthAt(this.#cursor));
  }

  #paintLit(context, width) {
    const [view, rows] = [this.view, new Uint8Array(Math.ceil(this.view.height))];
    const index = this.#data.columns.find((column) => column.lines.length)?.lines[0].index;
    const step = index ? (index.depth.at(-1) - index.depth[0]) / Math.max(index.depth.length - 1, 1) : 0;
    const half = Math.max(view.yOf(view.top + step / 2), 0.5);
    for (const depth of this.#lit) {
      const y = view.yOf(depth);
      if (y > -half && y < view.height + half)
        rows.fill(1, Math.max(Math.round(y - half), 0), Math.round(y + half));
    }
    for (const [colour, x, across] of [
      ["#ff8a0038", DEPTH_WIDTH, width],
      ["#ff7a00", DEPTH_WIDTH - 6, 5],
    ]) {
      context.fillStyle = colour;
      rows.forEach((isLit, y) => isLit && context.fillRect(x, y, across, 1));
    }
  }

  #hover(event) {
    if (!this.#data) return;
    const point = event && pointIn(this.plot, event);
    this.#cursor = point ? point.y : NaN;
    this.#hot = point && !this.isStale ? nearest(this.handles, point) : null;
    const idle = point?.x < DEPTH_WIDTH ? "zoom-in" : point && this.#zoneAt(point) ? "pointer" : "crosshair";
    this.plot.style.cursor = this.#hot?.cursor ?? idle;
    tip(point && (this.#hot?.describe(point, event) ?? this.#about(point)), event);
    this.#repaint("overlay");
  }

  #zoneAt({ x, y }) {
    const [lane, depth] = [Math.floor((x - DEPTH_WIDTH) / LANE_WIDTH), this.view.depthAt(y)];
    return this.#data.zones.find(
      (zone) => zone.lane === lane && zone.spans.some(([a, b]) => a <= depth && depth <= b),
    );
  }

  /** What a band or a mark at the point stands for. */
  #about(point) {
    const at = this.boxes.findIndex(({ x, width }) => point.x >= x && point.x < x + width);
    if (at < 0) return this.#zoneAt(point)?.name;
    const [column, view] = [this.#data.columns[at], this.view];
    if (point.x > this.boxes[at].x + FLAG_WIDTH + 3 || !column.flags.length) {
      return blockAt(column, view.depthAt(point.y))?.look.label;
    }
    return column.flags
      .filter(({ top, base }) => view.yOf(top) - 2 <= point.y && point.y <= view.yOf(base) + 2)
      .slice(0, 5)
      .map(({ curve, problem, top, base }) => `${curve}: ${problem}, ${shown(top, 6)} to ${shown(base, 6)}`)
      .join("\n");
  }

  #press(press) {
    this.#hover(press);
    const start = pointIn(this.plot, press);
    if (this.#hot) this.#dragHandle(press, start, this.#hot);
    else if (start.x < DEPTH_WIDTH) this.#sweep(press, start);
    else this.#pan(press, start);
  }

  /** After a drag, shows the state that came during it, if one did. */
  #settle = () => (this.#postponed ? this.show(this.#postponed) : this.#repaint("curves", "overlay"));

  #dragHandle(press, start, handle) {
    const move = (event) => {
      handle.drag(start, pointIn(this.plot, event), event);
      tip(handle.describe(start, event), event);
      this.#repaint("overlay");
    };
    const cancel = () => {
      handle.reset();
      this.#settle();
    };
    // The line stays where it was let go until the new curves come.
    const drop = async (event) => (await this.app.change(handle.request(event))) || cancel();
    follow(press, { move, drop, cancel });
  }

  #sweep(press, start) {
    const move = (event) => {
      this.#range = [start.y, pointIn(this.plot, event).y].sort((a, b) => a - b);
      this.#repaint("overlay");
    };
    const cancel = () => {
      this.#range = null;
      this.#settle();
    };
    const drop = () => {
      this.view.show(...this.#range.map(this.view.depthAt));
      cancel();
    };
    follow(press, { move, drop, cancel });
  }

  #pan(press, start) {
    const [view, held, zone] = [this.view, this.view.depthAt(start.y), this.#zoneAt(start)];
    const move = (event) => {
      this.#cursor = pointIn(this.plot, event).y;
      this.#move(() => view.scroll(view.yOf(held) - this.#cursor));
    };
    const click = () => {
      this.#settle();
      if (zone) this.app.chooseZone(zone.name);
    };
    follow(press, { move, click, drop: this.#settle, cancel: this.#settle });
  }

  #pressOverview(press) {
    const { view } = this;
    const move = (event) =>
      this.#move(() => {
        const share = pointIn(byId("overview"), event).y / byId("overview").clientHeight;
        view.scroll(view.yOf(view.axis.top + share * (view.axis.base - view.axis.top)) - view.height / 2);
      });
    move(press);
    follow(press, { move, drop: this.#settle, cancel: this.#settle });
  }

  #wheel(event) {
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return; // sideways, as usual
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    const about = this.view.depthAt(pointIn(this.plot, event).y);
    if (isDragging()) return;
    this.#move(() =>
      event.ctrlKey || event.metaKey ? this.view.zoom(1.003 ** pixels, about) : this.view.scroll(pixels),
    );
  }

  #key(event) {
    const { view } = this;
    const pixels = { ArrowUp: -40, ArrowDown: 40, PageUp: -0.9 * view.height, PageDown: 0.9 * view.height }[
      event.key
    ];
    const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
    if (event.ctrlKey || event.metaKey || !(pixels || factor)) return;
    event.preventDefault();
    this.#move(() => (pixels ? view.scroll(pixels) : view.zoom(factor)));
  }
}
