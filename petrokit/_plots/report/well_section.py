"""One well's part of the report."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from petrokit._base.errors import PetrokitError, collect_warnings, warn
from petrokit._base.names import counted, listing
from petrokit._base.repeated_warnings import is_a_safe_guess
from petrokit._language.outcome import WHOLE_WELL, Run, summary_tables
from petrokit._models.quality import Finding
from petrokit._models.result import Result, is_figure, overrides, result_fields
from petrokit._objects.curve import Curve, extent, heading
from petrokit._objects.depth_unit import readable_depth
from petrokit._objects.display import number, rounded
from petrokit._objects.table import Table, all_columns
from petrokit._plots import plot_result
from petrokit._plots.content.heading import well_facts
from petrokit._plots.content.layout import Layout, Track, as_tracks, asks_for_heading
from petrokit._plots.content.log_sheet import Sheet, View
from petrokit._plots.report.log_pages import (
    constant_outputs,
    constant_text,
    intervals_of,
    pages_of,
    report_tracks,
)
from petrokit._plots.report.markup import Markup, bullets, joined, section, summary_table, table, tag
from petrokit._plots.report.quality_flags import findings_of, quality_table, with_quality_flags
from petrokit._plots.results import LogPlot, log_plot_of
from petrokit._units.quantity import Quantity

_MOST_PAGES = 4
_MOST_ROWS = 80
_WIDEST_PLOT = 10  # inches; a wider one would shrink on paper until it could not be read
_BINS = 1000  # down a log plot: as many as a screen shows
_ORIGINS = {"script": "script", "zone": "zone block", "table": "parameter table", "set": "--set"}


def well_page(run: Run) -> str:
    """A fragment of HTML that needs nothing else but the report's style."""
    failed: list[str] = []
    with collect_warnings() as doubts:
        findings, obstacles = findings_of(run)
        logs = joined(_log_plots(run, findings, failed))
        results = joined(_result(name, result, failed) for name, result in run.results.items())
    for message in failed:
        warn(message)
    said = dict.fromkeys([*run.warnings, *run.well.warnings, *doubts, *failed])
    warnings = [text for text in said if not is_a_safe_guess(text)]
    notes = dict.fromkeys([*run.notes, *filter(is_a_safe_guess, said)])
    page = joined(
        [
            _facts(run),
            section("Summary", *_summary(run)),
            section("Warnings", bullets(warnings, "warnings") if warnings else ""),
            section("Logs", logs),
            section("Log quality", quality_table(findings, obstacles, run.well)),
            section("Assumptions", bullets(notes) if notes else ""),
            results,
            section("Parameters", *_parameters(run)),
            section("Inputs", _inputs(run)),
            section("Provenance", _provenance(run)),
        ]
    )
    return str(page)


def _facts(run: Run) -> str:
    """The line under the well's name: field, company, depths and rows."""
    well = run.well
    depth = readable_depth(well.depth)
    low, high = extent(depth)
    facts = [f"{label} {text}" for label, text in well_facts(well)]
    if low is not None and well.curves:
        span = f"{rounded(low, depth.unit)} to {rounded(high, depth.unit)} {depth.unit}".rstrip()
        facts.append(f"{span}, {counted(len(well), 'row')}")
    return tag("p", " · ".join(facts), kind="facts") if facts else ""


def _summary(run: Run) -> Iterator[Markup]:
    """The reported values by zone. A result's own stand beside its picture, unless they have percentiles."""
    own = {f"{name}.{field}" for name, result in run.results.items() for field, _ in result_fields(result)}
    own -= {row.name.removesuffix(".P50") for row in run.report if row.name.endswith(".P50")}
    rows = tuple(row for row in run.report if row.name not in own)
    return (summary_table(*cells) for cells in summary_tables(rows))


def _picture(name: str, shown: Result | Sheet, failed: list[str], caption: str = "") -> Markup:
    """If it cannot be drawn, nothing, and the reason is added to `failed`."""
    try:
        image = _log_image(name, shown) if isinstance(shown, Sheet) else _result_image(name, shown)
    except Exception as error:  # any plugin's fault; the numbers are still worth having
        cause = error if isinstance(error, PetrokitError) else f"{type(error).__name__}: {error}"
        failed.append(f"The picture '{name}' could not be drawn. {cause}")
        return Markup()
    return tag("figure", Markup(image), tag("figcaption", caption) if caption else "")


def _log_image(name: str, sheet: Sheet) -> str:
    from petrokit._plots.drawing.log_print import draw_sheet
    from petrokit._plots.drawing.svg_page import svg_tag

    return svg_tag(partial(draw_sheet, sheet.part(sheet.top, sheet.base, _BINS), widest=_WIDEST_PLOT), name)


def _result_image(name: str, result: Result) -> str:
    """A result's own SVG, where it offers one as it would to a notebook, spares loading matplotlib."""
    if text := getattr(result, "_repr_svg_", lambda: None)():
        from petrokit._plots.drawing.svg_page import svg_image

        return svg_image(text, name)
    from petrokit._plots.drawing.figure import image_tag

    return image_tag(plot_result(result), name)


def _log_plots(run: Run, findings: Sequence[Finding], failed: list[str]) -> Iterator[Markup]:
    """Those that the script reports, or else its outputs beside the logs behind them."""
    own = {name: r for name, r in run.results.items() if isinstance(r, LogPlot | Layout | Track)}
    try:
        for name, given in own.items():
            view = View(heading=asks_for_heading(given))
            plot = given if isinstance(given, LogPlot) else log_plot_of(as_tracks(given), run.well, view=view)
            yield _picture(name, plot._sheet, failed)
        if not own:
            yield from _automatic_plots(run, findings, failed)
    except PetrokitError as error:
        failed.append(f"The log plot could not be drawn. {error}")


def _automatic_plots(run: Run, findings: Sequence[Finding], failed: list[str]) -> Iterator[Markup]:
    well, pages = run.well, pages_of(report_tracks(run))
    if len(pages) > _MOST_PAGES:
        failed.append(f"Only {_MOST_PAGES} log plots of {len(pages)} are shown. Choose curves with log_plot.")
    for top, base, caption in intervals_of(run):
        for tracks in pages[:_MOST_PAGES]:
            flagged = with_quality_flags(tracks, findings, well, top, base)
            sheet = log_plot_of(flagged, well, top, base)._sheet
            note = "A narrow column headed by a problem flags the logs to its left." * (
                len(flagged) > len(tracks)
            )
            yield _picture(f"Logs of {well.name}", sheet.with_note(note), failed, caption)
    if constants := constant_outputs(run):
        yield tag(
            "p", f"Constant, and so not drawn: {', '.join(map(constant_text, constants))}.", kind="facts"
        )


def _result(name: str, result: Any, failed: list[str]) -> Markup:
    """The section of one reported object: its picture, its single values and its tables."""
    if isinstance(result, LogPlot | Layout | Track):
        return Markup()  # it is shown under Logs
    if isinstance(result, Table):
        return section(name, _table("", result))
    if not isinstance(result, Result):
        return section(name, tag("pre", str(result)))
    fields = list(result_fields(result))
    figures = [[field, *_value_and_unit(value)] for field, value in fields if is_figure(value)]
    return section(
        name,
        _picture(name, result, failed) if overrides(result, "draw") else "",
        _figures(figures),
        *(_table(field, value) for field, value in fields if isinstance(value, Table)),
    )


def _figures(figures: list[list[str]]) -> str:
    """Numbers in a grid, and sentences below it."""
    items = [
        tag(
            "div",
            tag("dt", field),
            tag("dd", f"{value} {unit}".strip()),
            kind="long" if len(value) > 24 else "",
        )
        for field, value, unit in sorted(figures, key=lambda figure: len(figure[1]) > 24)
    ]
    return tag("dl", *items, kind="figures") if items else ""


def _value_and_unit(value: Any) -> tuple[str, str]:
    if isinstance(value, bool | np.bool_):
        return ("yes" if value else "no"), ""
    if isinstance(value, Quantity):
        return rounded(float(value.magnitude), value.unit) or "null", value.unit
    return (value if isinstance(value, str) else rounded(value) or "null"), ""


def _table(name: str, given: Table) -> Markup:
    if len(given) <= _MOST_ROWS:
        columns = all_columns(given)
        rows = list(zip(*(_cells(column, column is given.depth) for column in columns), strict=True))
        return table(list(map(heading, columns)), rows, caption=name)
    names = listing(map(heading, all_columns(given)), 12)
    return tag("p", tag("b", name), f" {len(given):,} rows, too many to show here: {names}.", kind="facts")


def _cells(column: Curve, is_index: bool) -> list[str]:
    """An index keeps its digits, since it tells the rows apart."""
    if column.values.ndim > 1:
        return [f"({len(values)} values)" for values in column.values]
    return [number(value, 7) if is_index else rounded(value, column.unit) for value in column.values]


def _parameters(run: Run) -> Iterator[Markup]:
    """A row for each value that a parameter takes, with the zones in which it does."""
    zones: dict[str, dict[tuple[str, str], list[str]]] = {}
    for row in run.parameters:
        zones.setdefault(row.name, {}).setdefault((row.value, row.origin), []).append(row.zone)
    lines = []
    for name, values in zones.items():
        general = [key for key, where in values.items() if WHOLE_WELL in where]
        for at, key in enumerate([*(key for key in values if key not in general), *general]):
            where = ", ".join(values[key]) if key not in general else "elsewhere" if at else "all"
            lines.append(["" if at else name, key[0], where, _ORIGINS.get(key[1], key[1])])
    if lines:
        yield table(["parameter", "value", "zones", "set by"], lines)


def _inputs(run: Run) -> str:
    """Which of the well's curves each name in the script stood for."""
    lines = []
    for name, mnemonic in run.inputs.items():
        curve = run.well.curves.find(mnemonic)
        # An output may have replaced the curve that was read.
        if curve is None or mnemonic.upper() in map(str.upper, run.outputs):
            lines.append([name, mnemonic, "", ""])
        else:
            lines.append([name, heading(curve), curve.description, curve.provenance.source])
    return table(["in the script", "curve used", "description", "from"], lines) if lines else ""


def _provenance(run: Run) -> str:
    """How each output was made. What several share is written once, so that each one's own stands out."""
    lines = []
    first_with: dict[str, str] = {}  # for each text, the first curve that showed it
    for curve in (run.well.curves[name] for name in run.outputs if name in run.well.curves):
        history = curve.provenance
        own = [text for text in history.equations if first_with.setdefault(text, curve.name) == curve.name]
        shared = dict.fromkeys(first_with[text] for text in history.equations if text not in own)
        parts = {
            "With lines shown for": list(shared),
            "Inputs": [
                name if name == used else f"{name} from {used}" for name, used in history.inputs.items()
            ],
            "Parameters": [f"{name} = {value}" for name, value in history.parameters.items()],
            "Models": [f"{name} {version}".strip() for name, version in history.models.items()],
        }
        details = [tag("pre", "\n".join(own))]
        for label, items in parts.items():
            if text := ", ".join(items):
                earlier = first_with.setdefault(label + text, curve.name)
                repeated = earlier != curve.name and len(text) > 60
                details.append(tag("p", tag("b", label), " ", f"as for {earlier}" if repeated else text))
        low, high = extent(curve)
        span = "" if low is None else f", {number(low, 4)} to {number(high, 4)}"
        what = joined([tag("b", heading(curve)), tag("p", counted(curve.valid, "sample") + span)])
        lines.append([what, joined(details)])
    return tag("div", table(["curve", "made by"], lines), kind="provenance") if lines else ""
