"""The depth that runs down a log plot, where that is a vertical depth, and the scale of a print."""

import re
from typing import Any

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._objects.curve import Curve
from petrokit._objects.depth_grid import metres
from petrokit._objects.vertical_depth import index_kind, positive_downwards
from petrokit._objects.well import Well
from petrokit._plots.content.scales import is_depth
from petrokit._units.quantity import Array, Q

DEPTHS = ("MD", "TVD", "TVDSS")
PAPERS = {"A4": (210 / 25.4, 297 / 25.4), "Letter": (8.5, 11.0)}  # inches, upright
_INCHES_IN_100_FEET = 1200
_MOST_INCHES_TO_100_FEET = 25  # no log is printed larger, so a bare number up to this is in doubt


@attrs.frozen(eq=False)
class VerticalDepth:
    """TVD or TVDSS at depths along the hole, both in the plot's unit.

    Where a hole climbs, it passes a vertical depth again. A plot shows only its first passage.
    """

    name: str
    along: Array
    down: Array

    def at(self, along: Array) -> Array:
        """The greatest vertical depth that the hole has reached. Beyond the known path, that at its end."""
        return np.interp(along, self.along, np.maximum.accumulate(self.down))

    def is_first_passage(self, along: Array) -> Any:
        """Whether the path is known at each depth, and is as deep there as it has ever been."""
        return np.interp(along, self.along, self.down, np.nan, np.nan) >= self.at(along) - 1e-6

    def first_reached(self, down: Array) -> Array:
        """The depth along the hole at which it first reaches each vertical depth. Null if it never does."""
        deepest = np.maximum.accumulate(self.down)
        after = np.clip(np.searchsorted(deepest, down), 1, len(deepest) - 1)
        rise = self.down[after] - self.down[after - 1]
        share = (down - self.down[after - 1]) / np.where(rise > 0, rise, np.inf)
        along = self.along[after - 1] + share * (self.along[after] - self.along[after - 1])
        return np.where((down >= deepest[0] - 1e-6) & (down <= deepest[-1] + 1e-6), along, np.nan)


def vertical_depth(well: Well, index: Curve, name: str) -> VerticalDepth | None:
    """From the well's survey, or else its curve of that name. None if it has neither."""
    if not is_depth(index) or len(index) < 2 or name not in well:
        return None
    survey = well.survey
    if survey is not None and index_kind(index) == "MD" and (name == "TVD" or survey.datum is not None):
        md = metres(index)
        # Dense enough that straight lines between these follow the arcs to a millimetre or so.
        steps = np.linspace(min(md.min(), 0), max(md.max(), survey.md.m_as("m")[-1]), 5000)
        along = Q(np.union1d(steps, survey.md.m_as("m")), "m").m_as(index.unit)
        down = survey.at(Q(along, index.unit))[name].values
    elif is_depth(curve := well[name]) and curve.values.ndim == 1:
        order = np.argsort(index.values)
        along, down = index.values[order], positive_downwards(curve, index).to(index.unit).values[order]
    else:
        return None
    known = ~np.isnan(down)
    return VerticalDepth(name, along[known], down[known]) if known.sum() > 1 else None


def chosen_depth(well: Well | None, index: Curve, depth: str | None) -> VerticalDepth | None:
    """What `depth`, one of DEPTHS, asks for. None if that is the well's own index."""
    if depth is None or (name := str(depth).upper()) == index_kind(index):
        return None
    if name not in DEPTHS:
        raise PetrokitError(f"The depth of a plot is MD, TVD or TVDSS, not '{depth}'.")
    if well is None:
        raise PetrokitError(f"A plot against {name} needs a well. Call this on well.models.")
    if name == "MD" or not is_depth(index):
        raise PetrokitError(f"The logs of {well.name} run along {index.name}, which gives no {name}.")
    if found := vertical_depth(well, index, name):
        return found
    needs = "--datum '25 m'" if well.survey else "--survey FILE" + " and --datum '25 m'" * (name == "TVDSS")
    raise PetrokitError(f"{well.name or 'The well'} has no {name}. Give {needs}, or plot against MD.")


def scale_ratio(given: float | str) -> float:
    """200 from 200 or '1:200', and 240 from '5 in', which is inches to 100 ft."""
    pattern = (
        r"(1\s*[:/]\s*)?(\d+\.?\d*|\.\d+)\s*(\"|in(?:ch|ches)?)?(?:\s*(?:/|to|per|=|:)\s*100\s*(?:ft|'))?"
    )
    parts = re.fullmatch(pattern, str(given).strip().lower())
    if not parts or not float(parts[2]) or (parts[1] and parts[3]):
        raise PetrokitError(f"'{given}' is not a scale. Write 200 for 1:200, or 5in for 5 inches to 100 ft.")
    value = float(parts[2])
    if parts[3] or (not parts[1] and parts.end(2) < parts.end()):
        return _INCHES_IN_100_FEET / value
    if not parts[1] and value <= _MOST_INCHES_TO_100_FEET:
        raise PetrokitError(
            f"A scale of {value:g} could mean two things. Write {value:g}in for inches to 100 ft, "
            f"or 1:{value:g} for the ratio."
        )
    return value


def scale_text(ratio: float, unit: str) -> str:
    """'1:200', or for a well in feet '1:240 (5 in to 100 ft)'."""
    inches = _INCHES_IN_100_FEET / ratio
    return f"1:{ratio:.6g}" + (f" ({inches:.3g} in to 100 ft)" if unit == "ft" else "")


def paper_named(given: str) -> str:
    for name in PAPERS:
        if name.casefold() == str(given).casefold():
            return name
    raise PetrokitError(f"The paper is A4 or Letter, not '{given}'.")


def inches_per_unit(index: Curve, ratio: float) -> float:
    """The length on paper of one unit of depth."""
    if not is_depth(index):
        raise PetrokitError(
            f"A true scale needs depths in a unit of length, and {index.name} is in "
            f"{index.unit or 'no unit'}. Give --unit {index.name}=m, or leave out the scale."
        )
    return float(Q(1.0, index.unit).m_as("in")) / ratio
