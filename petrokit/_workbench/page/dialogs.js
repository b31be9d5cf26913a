// The run on all wells, and the print.

import { byId, counted, fill, make, setOptions } from "./dom.js";
import { clamp } from "./scales.js";

const link = (href, text) => make("a", { href, target: "_blank", rel: "noopener" }, text);
const failed = (text) => make("span", { className: "error" }, text);

/** `app` has `state`, `view`, and `start(request)`, which gives the reply. */
export function setUpDialogs(app) {
  for (const dialog of document.querySelectorAll("dialog"))
    dialog.querySelector(".close").onclick = () => dialog.close();
  byId("run").onclick = () => {
    byId("command").textContent = app.state?.command ?? "";
    byId("run-dialog").showModal();
    byId("run-start").focus();
  };
  byId("run-start").onclick = async () => {
    const { error } = await app.start({ do: "run" });
    if (error) fill(byId("run-outcome"), failed(error));
  };
  byId("run-stop").onclick = () => {
    fill(byId("run-outcome"), "Stopping after this well…");
    app.start({ do: "stop" });
  };

  let ranges = [];
  byId("print").onclick = () => {
    if (!app.state?.tracks) return;
    const [
      {
        zone,
        tracks: { axis },
      },
      { view },
    ] = [app.state, app];
    const [top, base] = [view.top, view.base].map((depth) =>
      Number(clamp(depth, axis.top, axis.base).toFixed(1)),
    );
    ranges = [
      zone && [zone, { zone }],
      [
        `In view: ${top} to ${base} ${axis.unit} ${axis.name}`,
        { top: `${top} ${axis.unit}`, base: `${base} ${axis.unit}` },
      ],
      ["All that was evaluated", {}],
    ].filter(Boolean);
    setOptions(
      byId("print-depths"),
      ranges.map(([label], at) => [at, label]),
      0,
    );
    fill(byId("print-outcome"));
    byId("print-dialog").showModal();
    byId("print-start").focus();
  };
  byId("print-start").onclick = async () => {
    byId("print-start").disabled = true;
    fill(byId("print-outcome"), "Drawing…");
    const request = { do: "print", scale: byId("print-scale").value, paper: byId("print-paper").value };
    const { error } = await app.start({ ...request, ...ranges[byId("print-depths").value][1] });
    if (error) showPrint({ error });
  };
}

export function showPrint({ error, path, link: href, warnings }) {
  byId("print-start").disabled = false;
  fill(
    byId("print-outcome"),
    error
      ? failed(error)
      : [link(href, "Open the PDF"), `\nIt is saved as ${path}`, ...warnings.map((text) => `\n${text}`)],
  );
}

export function showRun({ status, total, wells, error, report, folder, warnings = [] }) {
  const isRunning = status === "running";
  Object.assign(byId("run-progress"), { hidden: false, max: total, value: wells.length });
  [byId("run-stop").hidden, byId("run-start").hidden] = [!isRunning, isRunning];
  byId("run").textContent = isRunning ? `Running: ${wells.length} of ${total}` : "Run all wells";
  fill(
    byId("run-wells"),
    wells.map((own) =>
      make(
        "div",
        {},
        make("b", {}, own.well),
        own.error ? failed(own.error) : make("span", {}, own.headline || "done"),
        make(
          "span",
          { className: "soft", title: own.warnings.join("\n") },
          own.warnings.length ? counted(own.warnings.length, "warning") : "",
        ),
      ),
    ),
  );
  const failures = wells.filter((own) => own.error).length;
  fill(
    byId("run-outcome"),
    {
      running:
        wells.length < total
          ? `${wells.length} of ${counted(total, "well")} done. You can close this and go on tuning.`
          : "Writing the report…",
      stopped: "Stopped. The wells that were done are kept.",
      failed: failed(error),
      done: [
        report && link(report, "Open the report"),
        `\n${counted(total - failures, "well")} in ${folder}${failures ? `; ${failures} failed` : ""}`,
        ...warnings.map((text) => `\n${text}`),
      ],
    }[status],
  );
}
