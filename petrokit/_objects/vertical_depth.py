"""Vertical depths that come with the logs: as the index, or as a TVDSS curve of either sign."""

import re
from typing import Literal

import numpy as np

from petrokit._objects.curve import Curve, derive
from petrokit._units.spellings import known_unit
from petrokit._units.unit import LENGTH

SIGN_REVERSED = "with its sign reversed, to grow downwards"  # the description of such a curve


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
