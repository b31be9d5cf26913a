"""`petrokit qc`."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

import attrs
from typer import Exit

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import counted, listing
from petrokit._cli.console import emit, progress, say, show, tell
from petrokit._cli.options.wells import WellOptions
from petrokit._field.messages import Messages
from petrokit._field.one_well import WellSummary
from petrokit._models.field_quality import inspect_wells
from petrokit._models.quality import Finding, installed_checks
from petrokit._models.registry import load_plugin_file
from petrokit._objects.depth_unit import TENTHS_OF_AN_INCH
from petrokit._objects.display import text_table
from petrokit._objects.well import Well

_STRETCHES_SHOWN = 3
_CURVES_SHOWN = 4
_Stretch = tuple[float, float]


def qc_command(
    paths: list[Path], well_options: WellOptions, plugins: list[Path], *, as_json: bool, show_all: bool
) -> None:
    for plugin in plugins:
        load_plugin_file(plugin)
    checks, sources = installed_checks(), well_options.find(paths).sources
    read: list[tuple[str, list[str]]] = []  # each well's depth unit, and the curves that some check knows
    messages = Messages(sources, ())

    def wells() -> Iterator[Well]:
        with progress(len(sources)) as advance:
            for source in sources:
                try:
                    with collect_warnings():  # the well keeps them
                        well = source.read_mapped()
                except (PetrokitError, OSError) as error:
                    if len(sources) == 1:
                        raise
                    messages.add(WellSummary(source.name, str(error)))
                    advance(True)
                else:
                    messages.add(
                        WellSummary(well.name, warnings=well.warnings, of_reading=len(well.warnings))
                    )
                    # Nobody reads depths in tenths of an inch, but a program is promised the well's own unit.
                    well = well.to("m") if well.depth.unit == TENTHS_OF_AN_INCH and not as_json else well
                    known = {curve.name for check in checks for curve in check.curves_of(well)}
                    read.append((well.depth.unit, [c.name for c in well.curves.values() if c.name in known]))
                    yield well
                    advance(False)

    inspections = list(inspect_wells(wells()))
    for kind, text in messages.lines():
        say(f"{kind.label}: {text}")
    for position, ((name, inspection), (unit, curves)) in enumerate(zip(inspections, read, strict=True)):
        doubts = list(inspection.obstacles)
        if not curves:
            doubts.append(
                "No curve is of a kind that a check knows. `petrokit info` shows each one's family."
            )
        if not as_json:
            scope = "Checked in part" if inspection.obstacles else "Checked"
            found = counted(len(inspection.findings), "finding") if inspection.findings else "nothing found"
            show("\n" * bool(position) + f"{name}: {found}. {scope}: {listing(curves, 12) or 'nothing'}.")
            if inspection.findings:
                show("\n" + findings_table(inspection.findings, unit, show_all=show_all))
        tell([], doubts, f"{name}: " if len(sources) > 1 else "")
    if as_json:
        findings = [attrs.asdict(finding) for _, inspection in inspections for finding in inspection.findings]
        emit(json.dumps(findings, indent=2) + "\n")
    if len(read) < len(sources):
        raise Exit(1)


def findings_table(findings: Sequence[Finding], unit: str, *, show_all: bool = False) -> str:
    """A row for each problem of each curve. Curves with the very same stretches share a row."""
    stretches: dict[tuple[str, str], list[_Stretch]] = {}
    for finding in findings:
        stretches.setdefault((finding.curve, finding.problem), []).append((finding.top, finding.base))
    curves: dict[tuple[str, tuple[_Stretch, ...]], list[str]] = {}
    for (curve, problem), found in stretches.items():
        curves.setdefault((problem, tuple(found)), []).append(curve)
    rows = []
    for (problem, parts), names in curves.items():
        if show_all:
            rows += [[", ".join(names), problem, _length([part]), _depths([part])] for part in parts]
        else:
            rows.append([listing(names, _CURVES_SHOWN), problem, _length(parts), _depths(parts)])
    suffix = f" [{unit}]" if unit else ""
    return text_table(["curve", "problem", f"length{suffix}", f"depths{suffix}"], rows)


def _length(stretches: Sequence[_Stretch]) -> str:
    return f"{max(sum(base - top for top, base in stretches), 0.1):.1f}"


def _depths(stretches: Sequence[_Stretch]) -> str:
    """The longest few, from the top down."""
    longest = sorted(stretches, key=lambda ends: round(ends[0] - ends[1], 2))[:_STRETCHES_SHOWN]
    text = ", ".join(f"{top:.1f} to {base:.1f}" for top, base in sorted(longest))
    more = len(stretches) - len(longest)
    return f"{text} and {more:,} more" if more else text
