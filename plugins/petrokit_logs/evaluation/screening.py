"""The quality flags, as an evaluation applies them."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Flag, floats
from petrokit_logs.quality.borehole import flag_density_correction, flag_washout
from petrokit_logs.quality.casing import flag_casing
from petrokit_logs.quality.readings import flag_flat, flag_impossible, flag_straight

_SATURATED = 500  # ohm.m


def _is_noisy(log: pk.Curve | None) -> bool:
    """Whether it was measured. A blocked or modelled log bends only at the edges of its beds."""
    if log is None or log.values.ndim != 1 or log.values.dtype.kind != "f":
        return False
    bends = np.abs(np.diff(log.values, 2)) > 1e-9
    return bool(np.count_nonzero(bends) > max(0.1 * log.valid, 10) or np.count_nonzero(bends) > 500)


@pk.model
def flag_unsound(log: pk.Curve, *, well: pk.Well) -> Flag:
    """Flag of readings that say nothing of the rock.

    1 where `flag_impossible`, `flag_flat`, `flag_straight` or `flag_casing` holds. Three things pass: a
    resistivity at the top of its tool's range, which is a true lower limit; a gamma ray in casing; and the
    flat beds of a blocked or modelled log.

    Range: null where the log is. One of no known family, such as counts, is tested only for flat and
    straight.
    Source: see each flag.

    >>> well = pk.Well("A-1", pk.Q([1, 2, 3], "m"), {"NPHI": pk.Q([0.21, 6.23, 0.25], "v/v")})
    >>> well.models.flag_unsound("NPHI").values
    array([0., 1., 0.])
    """
    if not log.valid:
        return np.full(len(log.values), np.nan)
    family = log.family.name if log.family else ""
    unsound = flag_impossible.plain(log) == 1 if family else np.zeros(len(log.values), dtype=bool)
    never_moves = np.nanmin(log.values) == np.nanmax(log.values)
    if _is_noisy(log) or (never_moves and any(_is_noisy(well.curves.find(n)) for n in ("GR", "RT", "RHOB"))):
        dead = (flag_flat.plain(log) == 1) | (flag_straight.plain(log) == 1)
        if "resistivity" in family and log.unit:
            dead &= log.to("ohm.m").values < _SATURATED
        unsound |= dead
    if family not in ("gamma ray", ""):
        unsound |= flag_casing.plain(log, well=well) == 1
    return np.where(np.isnan(log.values), np.nan, unsound)


@pk.model
def flag_poor_contact(
    caliper: Annotated[pk.Curve, "in", pk.curve("CALI"), pk.nullable],
    washout: Annotated[pk.Array | float, "in", pk.valid(0)] = 2.0,
    *,
    well: pk.Well,
) -> Annotated[pk.Array, ""]:
    """Flag of hole in which a pad tool lost the wall, by whatever the well has to show it.

    1 where `flag_washout` or `flag_density_correction` holds. The well supplies the bit size and the
    correction, if it has them.

    Range: 0, and not null, where nothing tells.
    Source: see each flag.

    >>> well = pk.Well("A-1", pk.Q(np.arange(5), "m"), {"CALI": pk.Q([8.6, 8.5, 12, 8.7, 8.6], "in")})
    >>> well.models.flag_poor_contact().values
    array([0., 0., 1., 0., 0.])
    """

    def optional(name: str, unit: str) -> pk.Array:
        curve = well.curves.find(name)
        if curve is None or not curve.unit or not curve.quantity.is_compatible_with(unit):
            return np.full(len(well), np.nan)
        return curve.to(unit).values

    poor = flag_density_correction.plain(optional("RHOB", "g/cm3"), optional("DRHO", "g/cm3")) == 1
    bit_size, limits = optional("BS", "in"), np.broadcast_to(washout, len(well))
    for limit in np.unique(np.asarray(washout)[np.isfinite(washout)]):  # it may be set by zone
        poor |= (limits == limit) & (flag_washout.plain(caliper, bit_size, float(limit), well=well) == 1)
    return floats(poor)
