"""`petrokit info`."""

import json
from pathlib import Path
from typing import Any

from petrokit._base.errors import collect_warnings
from petrokit._cli.commands.info_wells import info_on_wells
from petrokit._cli.commands.qc import findings_table
from petrokit._cli.console import emit, show, tell
from petrokit._cli.options.wells import WellOptions
from petrokit._models.quality import inspect_well
from petrokit._objects.curve import SUMMARY_HEADINGS, Curve, extent, summary_row
from petrokit._objects.depth_unit import TENTHS_OF_AN_INCH
from petrokit._objects.display import number, text_table


def _facts(curve: Curve) -> dict[str, Any]:
    """A curve as --json gives it."""
    low, high = extent(curve)
    family = curve.family.name if curve.family else None
    return {
        "name": curve.name,
        "unit": curve.unit,
        "family": family,
        "valid": curve.valid,
        "min": low,
        "max": high,
    }


def info_command(path: Path, well_options: WellOptions, *, as_json: bool) -> None:
    wells = well_options.find(path)
    if len(wells.sources) > 1 or (wells.study_files and not well_options.picked):
        info_on_wells(wells, as_json=as_json)
        return
    with collect_warnings():  # the well keeps them, and they are told after its tables
        well = wells.one().read_mapped()
    if as_json:
        facts = {
            "name": well.name,
            "rows": len(well),
            "index": _facts(well.depth),
            "curves": [_facts(curve) for curve in well.curves.values()],
            "warnings": list(well.warnings),
        }
        emit(json.dumps(facts, indent=2) + "\n")
        return
    notes = []
    if well.depth.unit == TENTHS_OF_AN_INCH:
        well, notes = (
            well.to("m"),
            ["The file's depths are in tenths of an inch. --depth-unit m or ft converts them."],
        )
    show(repr(well).removeprefix("<Well ").removesuffix(">") + "\n")
    show(text_table(SUMMARY_HEADINGS, [_row(curve) for curve in well.curves.values()]))
    if well.zones:
        unit = well.depth.unit
        ends = [
            [z.name, *(number(end.m_as(unit), 7) for end in (z.top, z.base))] for z in well.zones.values()
        ]
        show("\n" + text_table(["zone", f"top [{unit}]", f"base [{unit}]"], ends))
    others = [
        *([] if well.survey is None else [repr(well.survey)[1:-1]]),
        *(f"{name}: {repr(table)[1:-1]}" for name, table in well.tables.items()),
    ]
    if others:
        show("\n" + "\n".join(others))
    if findings := inspect_well(well).findings:
        show("\nDoubtful data, which `petrokit qc` lists in full:")
        show(findings_table(findings, well.depth.unit))
    tell(notes, well.warnings)


def _row(curve: Curve) -> list[str]:
    name, *rest = summary_row(curve)
    return [name if curve.values.ndim == 1 else f"{name} ({curve.values.shape[1]} elements)", *rest]
