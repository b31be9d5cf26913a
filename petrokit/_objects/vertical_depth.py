"""Vertical depths that come with the logs: as the index, or as a TVDSS curve of either sign."""

import re
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

import attrs
import numpy as np

from petrokit._objects.curve import Curve, derive
from petrokit._objects.curve_lookup import Curves
from petrokit._objects.table import Table
from petrokit._units.spellings import known_unit
from petrokit._units.unit import LENGTH

if TYPE_CHECKING:
    from petrokit._objects.well import Well

SIGN_REVERSED = "with its sign reversed, to grow downwards"  # the description of such a curve


@lru_cache(maxsize=256)  # every run asks
def vertical_kind(name: str, description: str = "") -> Literal["TVD", "TVDSS", ""]:
    """Which vertical depth an index of this name and description is. Nothing for any other index."""
    plain = re.sub(r"[\W_]+", "", name[:60].upper())
    if re.fullmatch(r"DEPTH?", plain):  # the name says only that it is a depth
        words = description[:200].upper()
        plain = "" if re.search(r"MEASURED|\bMD\b|\bNOT\b", words) else re.sub(r"[\W\d_]+", "", words)
    elif not re.match(r"(DEPTH?)?(SS|TRUE)?(TVD|VERTICAL)|SUBSEA", plain):
        return ""
    if re.search(r"TVD(SS|MSL)|SSTVD|SUBSEA|(TVD|VERTICAL).*(SEALEVEL|MSL|DEPTHSS)", plain):
        return "TVDSS"
    return "TVD" if re.search(r"TVD|VERTICALDEPTH", plain) else ""


def index_kind(index: Curve) -> Literal["MD", "TVD", "TVDSS", "other"]:
    """What an index measures. One with no known unit passes for a depth, until a length is needed."""
    unit = known_unit(index.unit)
    if unit is not None and unit.symbol and unit.dimensions != LENGTH:
        return "other"
    return vertical_kind(index.name, index.description) or "MD"


def with_tvdss_downwards(well: "Well") -> "Well":
    """The well as a script sees it: TVDSS grows downwards, in its logs and in its tables alike."""
    if "TVDSS" in well.curves:
        if (subsea := _reversed_tvdss(well.curves, well.depth)) is not None:
            well = well.with_curves(subsea)
    elif index_kind(well.depth) == "TVDSS":
        subsea = positive_downwards(well.depth, None)
        well = well if subsea is well.depth else well.with_curves(derive(subsea, name="TVDSS"))
    tables = {name: _table_downwards(table) for name, table in well.tables.items()}
    return (
        well
        if all(tables[name] is well.tables[name] for name in tables)
        else attrs.evolve(well, tables=tables)
    )


def _table_downwards(table: Table) -> Table:
    subsea = _reversed_tvdss(table.columns, table.depth) if "TVDSS" in table.columns else None
    if subsea is None:
        return table
    return Table([subsea if c.name == subsea.name else c for c in table.columns.values()], table.depth)


def _reversed_tvdss(curves: Curves, depth: Curve | None) -> Curve | None:
    """The TVDSS among these curves with its sign reversed, or None where it already grows downwards."""
    deeper = next((curves[name] for name in ("TVD", "MD") if name in curves), depth)
    subsea = positive_downwards(curves["TVDSS"], deeper)
    return None if subsea is curves["TVDSS"] else subsea


def positive_downwards(subsea: Curve, deeper: Curve | None) -> Curve:
    """TVDSS as a survey gives it, from a curve that may hold elevations. Itself if it does not.

    `deeper` is the TVD or the measured depth of the same rows. Its trend outranks the sign, since the rock of
    a land well may lie above sea level. Along a level hole, or with no depths, the sign decides.
    """
    if subsea.is_text or subsea.values.ndim > 1 or not subsea.valid:
        return subsea
    slope = _slope(subsea, deeper)
    is_elevation = slope < 0 if abs(slope) > 0.5 else np.nanmedian(subsea.values) < 0
    return derive(subsea, values=0 - subsea.values, description=SIGN_REVERSED) if is_elevation else subsea


def _slope(subsea: Curve, deeper: Curve | None) -> float:
    """The change in `subsea` for each unit of `deeper`, from its shallowest row to its deepest."""
    if deeper is None or deeper.is_text or deeper.values.ndim > 1:
        return 0.0
    known = ~np.isnan(subsea.values + deeper.values)
    x, y = deeper.values[known], subsea.values[known]
    if not len(x) or not np.ptp(x):
        return 0.0
    own, other = known_unit(subsea.unit), known_unit(deeper.unit)
    scale = own.scale / other.scale if own and other and own.fits(other) else 1.0
    return float((y[x.argmax()] - y[x.argmin()]) / np.ptp(x)) * scale
