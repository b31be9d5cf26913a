// The menus of curves: what one was made from, its scale, and which are shown.

import { byId, fill, make, setOptions } from "./dom.js";

/** `app` has `state`, `choices` and `choose(choices)`. */
export class CurveMenus {
  constructor(app) {
    this.app = app;
    byId("add-curve").onclick = (event) => app.state?.curves && this.#open(event.currentTarget, this.#list());
  }

  /** For a curve's `line`, or a `column` that has no lines. */
  openFor(event, { line, column }) {
    const name = line?.name ?? column.name;
    const curve =
      this.app.state.curves.find((known) => known.name === name) ??
      this.app.state.curves.find((known) => known.name.endsWith(`.${name}`));
    this.#open(event.currentTarget, [
      heading(name, curve),
      make(
        "div",
        { className: "row" },
        line?.values && this.#scale(line),
        make("span", { className: "gap" }),
        line && this.#adder(name),
        make("button", { onclick: () => this.#close(this.#hidden(line ? name : column.hides)) }, "Remove"),
      ),
      ...(curve ? origin(curve) : []),
    ]);
  }

  #open(anchor, content) {
    const [menu, box] = [fill(byId("menu"), content), anchor.getBoundingClientRect()];
    menu.showPopover();
    menu.style.left = `${Math.max(Math.min(box.left, innerWidth - menu.offsetWidth - 8), 8)}px`;
    menu.style.top = `${Math.max(Math.min(box.bottom + 4, innerHeight - menu.offsetHeight - 8), 8)}px`;
    menu.querySelector("input[type=search]")?.focus();
  }

  #close(choices) {
    byId("menu").hidePopover();
    this.app.choose(choices);
  }

  #hidden(name) {
    const { hidden, added } = this.app.choices;
    return { hidden: [...hidden, name], added: added.filter(([own]) => !isSame(own, name)) };
  }

  #added(name, neighbour) {
    const { hidden, added } = this.app.choices;
    return { hidden: hidden.filter((own) => !isSame(name, own)), added: [...added, [name, neighbour]] };
  }

  #scale({ name, scale }) {
    const onchange = () => {
      const [left, right] = ends.map((input) => Number(input.value || NaN));
      const isValid =
        Number.isFinite(left + right) && left !== right && (!scale.log || Math.min(left, right) > 0);
      ends[0].setCustomValidity(
        isValid ? "" : `Give two different numbers${scale.log ? " above zero" : ""}.`,
      );
      if (ends[0].reportValidity())
        this.app.choose({ scales: { ...this.app.choices.scales, [name]: [left, right] } });
    };
    const ends = ["left", "right"].map((end) =>
      make("input", { value: scale[end], onchange, attributes: { "aria-label": `The ${end} edge` } }),
    );
    return ["Scale", ends[0], "to", ends[1]];
  }

  #adder(neighbour) {
    const options = [["", "Add to this track…"], ...this.app.state.curves.map(({ name }) => [name, name])];
    const select = make("select", {
      onchange: () => this.#close(this.#added(select.value, neighbour)),
      style: { width: "160px" },
    });
    return setOptions(select, options, "");
  }

  #list() {
    const { curves, tracks } = this.app.state;
    const drawn = (tracks?.columns ?? [])
      .flatMap((column) => (column.lines.length ? column.lines : [column]))
      .map(({ name }) => name);
    const choice = (curve) =>
      make(
        "div",
        {
          className: "choice",
          attributes: { "data-words": `${curve.name} ${curve.kind} ${curve.description}`.toLowerCase() },
        },
        make(
          "label",
          {},
          make("input", {
            type: "checkbox",
            value: curve.name,
            checked: drawn.some((name) => isSame(curve.name, name)),
            onchange: ({ target }) =>
              this.app.choose(
                target.checked
                  ? this.#added(curve.name, "")
                  : this.#hidden(drawn.find((name) => isSame(curve.name, name)) ?? curve.name),
              ),
          }),
          ` ${curve.name} `,
          make("span", { className: "soft" }, [curve.unit, curve.kind].filter(Boolean).join(" · ")),
        ),
        curve.isOutput &&
          make(
            "button",
            { onclick: () => this.#open(byId("add-curve"), [heading(curve.name, curve), ...origin(curve)]) },
            "equation",
          ),
      );
    const group = (title, members) => (members.length ? [make("h4", {}, title), ...members.map(choice)] : []);
    const oninput = ({ target }) => {
      for (const row of byId("menu").querySelectorAll(".choice"))
        row.hidden = !row.dataset.words.includes(target.value.toLowerCase());
    };
    return [
      make("input", { type: "search", placeholder: "Find a curve", oninput }),
      ...group(
        "Outputs",
        curves.filter((curve) => curve.isOutput),
      ),
      ...group(
        "Logs and tables",
        curves.filter((curve) => !curve.isOutput),
      ),
      make(
        "div",
        { className: "row" },
        make(
          "button",
          { onclick: () => this.#close({ hidden: [], added: [], scales: {} }) },
          "Back to the usual tracks",
        ),
      ),
    ];
  }
}

/** A table's column is listed as core.CPOR, and drawn as CPOR. */
const isSame = (listed, drawn) => listed === drawn || listed.endsWith(`.${drawn}`);

function heading(name, curve) {
  return make(
    "h3",
    {},
    name,
    " ",
    make("span", { className: "soft" }, [curve?.unit, curve?.kind].filter(Boolean).join(" · ")),
  );
}

function origin({ description, source, equations, steps, inputs, parameters, models }) {
  const part = (title, lines, className = "") =>
    lines.length ? [make("h4", {}, title), ...lines.map((line) => make("p", { className }, line))] : [];
  return [
    ...part("Equations", equations, "formula"),
    ...part(
      "Inputs",
      inputs.length
        ? [inputs.map(([name, used]) => (name === used ? name : `${name} from ${used}`)).join(", ")]
        : [],
    ),
    ...part(
      "Parameters",
      parameters.map(([name, value]) => `${name} = ${value}`),
      "formula",
    ),
    ...part("Steps behind it, from the last", steps, "formula"),
    ...part("Models", models.length ? [models.join(", ")] : []),
    ...part("From", [source, description].filter(Boolean)),
  ];
}
