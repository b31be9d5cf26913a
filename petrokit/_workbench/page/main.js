// Joins the panels to petrokit. Each gesture is sent as a request, and whatever state comes back is shown.

import { Chart } from "./chart.js";
import { Connection } from "./connection.js";
import { CurveMenus } from "./curve_menus.js";
import { setUpDialogs, showPrint, showRun } from "./dialogs.js";
import { byId, fill, follow, make, setOptions, toast } from "./dom.js";
import { Editor } from "./editor.js";
import { Parameters } from "./parameters.js";
import { showSummary } from "./summary.js";
import { Tracks } from "./tracks.js";

let isConnected = true;
let isHalfShown = false;
let changesOnTheirWay = 0;
let lastTurn = 0; // the number of the last request for another well or depth axis

export const app = {
  state: null,
  // What this tab looks at. It outlasts a reload, and changes no result.
  choices: { hidden: [], added: [], scales: {}, ...JSON.parse(sessionStorage.getItem(location.pathname)) },

  ask(request) {
    const reply = connection.ask({ ...request, choices: app.choices });
    app.showStatus();
    return reply;
  },

  /** Typed text goes first, so that the request acts on it. */
  async start(request) {
    return (await editor.save())
      ? app.ask(request)
      : { error: "The script is not saved. See the note at the top." };
  },

  /** Whether the change was made. */
  async change(request) {
    if (isTurning()) {
      // the gesture was made on what is no longer chosen
      toast("Wait for the well to be drawn.", true);
      return false;
    }
    changesOnTheirWay++;
    const { error, notice } = await app.start(request);
    changesOnTheirWay--;
    if (error || notice) toast(error ?? notice, Boolean(error));
    return !error;
  },

  choose(choices) {
    Object.assign(app.choices, choices);
    sessionStorage.setItem(location.pathname, JSON.stringify(app.choices));
    if ("well" in choices || "depth" in choices) lastTurn = connection.lastId + 1;
    app.ask({ do: "look" });
  },

  showStatus() {
    const isBusy = editor.isDirty || isHalfShown || (app.state?.follows ?? -1) < connection.lastId;
    const isUnsaved = editor.isDirty && (editor.problem || !isConnected);
    const [textContent, className] = isUnsaved
      ? ["Not saved", "unsaved"]
      : !isConnected
        ? ["Stopped", "unsaved"]
        : isBusy
          ? ["Working…", "busy"]
          : ["✓ Saved", ""];
    Object.assign(byId("saved"), { textContent, className });
    document.body.classList.toggle("turning", isTurning());
    showBanner();
  },

  chooseZone: (zone) => app.choose({ zone }),
  goToLine: (line) => editor.goTo([line - 1, 0], [line, 0]),
  light: (depths) => tracks.light(depths),
  lastId: () => connection.lastId,
  openMenu: (event, subject) => menus.openFor(event, subject),
  get view() {
    return tracks.view;
  },
};

const editor = new Editor(app);
const menus = new CurveMenus(app);
const parameters = new Parameters(app);
export const tracks = new Tracks(app);
export const chart = new Chart(app);
const connection = new Connection({
  open() {
    isConnected = true;
    app.choose({});
    editor.save();
  },
  close() {
    isConnected = false;
    app.showStatus();
  },
  state: show,
  failure({ text, follows }) {
    app.state = { ...app.state, follows };
    if (!app.state.tracks) byId("no-tracks").textContent = text;
    toast(text, true);
    app.showStatus();
  },
  notice: ({ text }) => toast(text),
  run: showRun,
  print: showPrint,
});

function isTurning() {
  return (app.state?.follows ?? 0) < lastTurn;
}

function show(state) {
  app.state = state;
  document.body.classList.toggle("stale", Boolean(state.isStale && state.hasResult));
  Object.assign(byId("stale"), {
    hidden: !state.isStale,
    textContent: state.hasResult
      ? "Out of date: the script has an error"
      : "Not run: the script has an error",
  });
  showBar(state);
  editor.show(state.script, state.follows);
  tracks.show(state);
  dispatchEvent(new Event("curvesdrawn"));
  // The eye is on the curves, so they reach the screen before the rest is drawn. A hidden tab has no frames.
  isHalfShown = true;
  if (document.hidden) showRest();
  else requestAnimationFrame(() => setTimeout(showRest));
}

function showRest() {
  isHalfShown = false;
  showSummary(app.state, app);
  chart.show(app.state);
  parameters.show(app.state);
  app.showStatus();
}

function showBar({
  study = "",
  wells = [],
  well,
  wellName,
  zones = [],
  zone,
  tracks: { axis } = {},
  undo,
  redo,
  scope,
}) {
  document.title = [wellName, study, "petrokit"].filter(Boolean).join(" · ");
  byId("study").textContent = study;
  setOptions(
    byId("well"),
    wells.map(({ id, name }) => [id, wells.length === 1 ? (wellName ?? name) : name]),
    well,
  );
  setOptions(byId("zone"), [["", "Whole well"], ...zones.map((name) => [name, name])], zone ?? "");
  const [along, vertical] = byId("depths").children;
  const isVertical = Boolean(axis) && axis.name !== axis.own;
  Object.assign(along, {
    textContent: axis?.own ?? "MD",
    ariaPressed: !isVertical,
    onclick: () => app.choose({ depth: "" }),
  });
  Object.assign(vertical, {
    textContent: axis?.vertical ?? "TVDSS",
    ariaPressed: isVertical,
    disabled: !axis?.vertical,
    title: axis?.vertical ? "" : "This needs the well's survey.",
    onclick: () => app.choose({ depth: axis.vertical }),
  });
  Object.assign(byId("undo"), { disabled: !undo, title: undo ? `Undo ${undo} (Ctrl+Z)` : "" });
  Object.assign(byId("redo"), { disabled: !redo, title: redo ? `Redo ${redo} (Ctrl+Y)` : "" });
  [byId("scope-label").hidden, byId("scope").value] = [!scope, scope];
}

function showBanner() {
  const [banner, { problem, isDirty }] = [byId("banner"), editor];
  const resolve = (keepMine) => async () => {
    const { error, notice } = await editor.resolveConflict(keepMine);
    toast(error ?? notice, Boolean(error));
  };
  let content = [];
  if (!isConnected) {
    content = [
      `petrokit has stopped. ${isDirty ? "Your last typing is not saved: copy it from the script." : "All your changes are saved."} To go on, run petrokit open again.`,
    ];
  } else if (problem?.isConflict) {
    content = [
      `${problem.error} Which do you keep? The other is saved beside it.`,
      make("button", { id: "keep-mine", onclick: resolve(true) }, "This page's text"),
      make("button", { id: "take-theirs", onclick: resolve(false) }, "The file's text"),
    ];
  } else if (problem) {
    content = [problem.error, make("button", { onclick: () => editor.save() }, "Try again")];
  }
  if (content[0] !== banner.firstChild?.textContent) fill(banner, content);
  banner.hidden = !content.length;
}

byId("well").onchange = ({ target }) => app.choose({ well: target.value });
byId("zone").onchange = ({ target }) => app.chooseZone(target.value);
byId("scope").onchange = ({ target }) => app.choose({ scope: target.value });
for (const verb of ["undo", "redo"]) byId(verb).onclick = () => app.change({ do: verb });
setUpDialogs(app);

// The script and the gestures share one history, so the browser's own undo is left only to small fields.
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && !event.altKey && event.key.toLowerCase();
  const isInField = event.target.tagName === "INPUT" && event.target.value !== event.target.defaultValue;
  if (!["s", "y", "z"].includes(key) || isInField) return;
  event.preventDefault();
  if (key === "s") editor.save();
  else app.change({ do: key === "y" || event.shiftKey ? "redo" : "undo" });
});
addEventListener("beforeunload", (event) => (editor.isDirty || changesOnTheirWay) && event.preventDefault());

for (const splitter of document.querySelectorAll(".splitter")) {
  const { size, sign, pane } = splitter.dataset;
  const [axis, length] = splitter.classList.contains("across")
    ? ["clientY", "offsetHeight"]
    : ["clientX", "offsetWidth"];
  const setSize = (pixels) =>
    document.documentElement.style.setProperty(size, pixels === null ? null : `${pixels}px`);
  splitter.title = "Drag to resize. Double-click to hide or show.";
  splitter.ondblclick = () => setSize(byId(pane)[length] > 20 ? 0 : null);
  splitter.onpointerdown = (press) => {
    const start = byId(pane)[length];
    const settle = () => app.state?.script && show(app.state);
    follow(press, {
      move: (event) => setSize(Math.max(start + sign * (event[axis] - press[axis]), 0)),
      drop: settle,
    });
  };
}
