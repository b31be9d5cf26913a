// The zone's figures with their changes, and the warnings that are about no line of the script.

import { byId, counted, fill, make } from "./dom.js";

const isOpen = new Map(); // the sections that the user has opened or shut

/** `app` has `chooseZone(name)` and `goToLine(line)`. */
export function showSummary({ summary, zone, script, fileWarnings = [] }, app) {
  byId("summary-zone").textContent = zone ?? "Whole well";
  const unplaced = (kind) =>
    script.messages
      .filter(({ severity, from }) => severity === kind && (!from || kind === "note"))
      .map(({ text, from }) => (from ? `Line ${from[0] + 1}: ${text}` : text));
  const warnings = [...unplaced("warning"), ...fileWarnings];
  fill(byId("warnings"), listed("warning", warnings), listed("note", unplaced("note")));
  Object.assign(byId("warning-count"), {
    hidden: !warnings.length,
    textContent: counted(warnings.length, "warning"),
    onclick: () => byId("warnings").scrollIntoView({ block: "nearest" }),
  });
  if (!summary?.rows.length && !summary?.zones.length) {
    return fill(
      byId("summary"),
      make("p", {}, "A line such as  report NET = thickness(VSH < 0.4)  gives a figure for each zone."),
    );
  }
  const { headline, zones, rows, wholeWell } = summary;
  const figure = (row) => rowOf(row.name, row, () => row.line && app.goToLine(row.line));
  const byZone = (row) => {
    const own = row.zone === "ALL" ? null : row.zone;
    return Object.assign(
      rowOf(own ?? "Whole well", row, () => app.chooseZone(own ?? "")),
      { className: own === zone ? "chosen" : "" },
    );
  };
  const table = (key, title, lines, opens) =>
    lines.length > 0 && section(key, title, opens, make("table", {}, lines));
  fill(
    byId("summary"),
    headline &&
      make(
        "div",
        { id: "headline" },
        make(
          "p",
          {},
          make("span", {}, headline.name),
          headline.sinceOpening !== headline.change &&
            headline.sinceOpening &&
            `${headline.sinceOpening} since opening`,
        ),
        make("strong", {}, headline.value ? `${headline.value} ${headline.unit}` : "null"),
        make("span", { className: "change", title: "The change made by the last edit" }, headline.change),
      ),
    make(
      "table",
      { id: "figures" },
      rows.filter((row) => !row.name.includes(".") && !row.isText).map(figure),
    ),
    zones.length > 1 && table("zones", `${zones[0].name} by zone`, zones.map(byZone), true),
    table(
      "more",
      "More figures",
      rows.filter((row) => row.name.includes(".") || row.isText).map(figure),
      false,
    ),
    table("well", "For the whole well", wholeWell.map(figure), false),
  );
}

function rowOf(label, { value, unit, change, isText }, onclick) {
  if (isText)
    return make(
      "tr",
      { onclick },
      make("td", { colSpan: 4, className: "words" }, make("span", { className: "soft" }, `${label} `), value),
    );
  return make(
    "tr",
    { onclick },
    make("td", { title: label }, label),
    make("td", { className: "value" }, value || "null"),
    make("td", { className: "soft" }, unit),
    make("td", { className: "change" }, change),
  );
}

function section(key, title, opens, content) {
  const details = make(
    "details",
    { className: key, open: isOpen.get(key) ?? opens },
    make("summary", {}, title),
    content,
  );
  details.ontoggle = () => isOpen.set(key, details.open);
  return details;
}

function listed(kind, texts) {
  const items = texts.map((text) => make("li", { className: kind }, text));
  return (
    texts.length > 0 &&
    section(
      kind,
      counted(texts.length, kind),
      kind === "warning",
      make("ul", { className: "messages" }, items),
    )
  );
}
