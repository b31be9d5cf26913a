// The table of parameters by zone. A cell is saved when it is left, and an emptied one inherits again.

import { byId, fill, make } from "./dom.js";

export class Parameters {
  #inputs = [];

  /** `app` has `change(request)` and `chooseZone(name)`. */
  constructor(app) {
    this.app = app;
  }

  show({ parameters = [], zones = [], zone, well, isStale }) {
    const places = [null, ...zones];
    const shape = JSON.stringify([well, zone, places, parameters.map(({ name, unit }) => [name, unit])]);
    if (shape !== this.shape) this.#build(parameters, places, zone ?? null);
    this.shape = shape;
    parameters.forEach((row, at) =>
      row.cells.forEach((cell, column) => {
        const input = this.#inputs[at][column];
        const isInHand = input === document.activeElement && input.value !== input.defaultValue;
        Object.assign(input, { cell, title: cell.about, readOnly: isStale });
        input.className = [cell.own && "own", cell.origin, cell.formula && "computed"]
          .filter(Boolean)
          .join(" ");
        if (!isInHand) showValue(input);
      }),
    );
  }

  #build(parameters, places, chosen) {
    const panel = byId("parameters");
    const classOf = (zone) => (zone === chosen ? "chosen" : "");
    this.#inputs = parameters.map(({ name }, row) =>
      places.map((zone, column) => this.#input(name, zone, row, column)),
    );
    if (!parameters.length)
      return void fill(panel, make("p", {}, "A line such as  param RW = 0.03 [ohm.m]  makes a parameter."));
    const heading = (zone) =>
      make(
        "th",
        { className: classOf(zone), scope: "col" },
        make(
          "button",
          { title: zone ?? "", onclick: () => this.app.chooseZone(zone ?? "") },
          zone ?? "Whole well",
        ),
      );
    fill(
      panel,
      make(
        "table",
        {},
        make("thead", {}, make("tr", {}, make("th"), places.map(heading))),
        make(
          "tbody",
          {},
          parameters.map(({ name, unit }, row) =>
            make(
              "tr",
              {},
              make("th", { scope: "row" }, name, " ", make("span", { className: "soft" }, unit)),
              places.map((zone, column) =>
                make("td", { className: classOf(zone) }, this.#inputs[row][column]),
              ),
            ),
          ),
        ),
      ),
    );
    // The names and the whole well's values stay put, and the chosen zone is brought up beside them.
    const [names, own] = ["th", "th.chosen"].map((selector) =>
      panel.querySelector(selector).getBoundingClientRect(),
    );
    panel.style.setProperty("--names", `${names.width}px`);
    const isHidden =
      own.right > panel.getBoundingClientRect().left + panel.clientWidth ||
      own.left < names.right + own.width;
    if (chosen && isHidden) panel.scrollLeft += own.left - names.right - own.width;
  }

  #input(name, zone, row, column) {
    const input = make("input", {
      spellcheck: false,
      attributes: { "aria-label": `${name} in ${zone ?? "the whole well"}` },
    });
    input.onfocus = () => {
      showValue(input);
      input.select();
    };
    input.onblur = async () => {
      const text = input.value;
      if (text === input.defaultValue || !input.isConnected) return showValue(input);
      input.defaultValue = text;
      if (!(await this.app.change({ do: "type", name, zone, text }))) showValue(input);
    };
    input.onkeydown = (event) => {
      if (event.key === "Escape") showValue(input);
      if (event.key === "Escape" || event.key === "Enter") input.blur();
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.#inputs[row + step]?.[column].focus();
    };
    return input;
  }
}

/** A cell with its own formula shows that while it is edited, and otherwise the number. */
function showValue(input) {
  const { own, formula, text } = input.cell;
  const value = input === document.activeElement && own && formula ? formula : text;
  if (input.value !== value) input.value = value;
  input.defaultValue = value;
}
