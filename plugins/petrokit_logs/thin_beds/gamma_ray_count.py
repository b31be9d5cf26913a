"""The recommended count of net sand: gamma ray alone, between a sand line and a shale line."""

from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Fraction, GammaRay, Gr, floats
from petrokit_logs.evaluation.end_points import HOTTEST_SAND, HOTTEST_SHALE, MIN_SAMPLES
from petrokit_logs.evaluation.shale_volume import vsh_linear

# On the gamma-ray index. Clean sand and pure shale both scatter, so each has a band of its own.
_ALL_SAND, _ALL_SHALE = 0.15, 0.85
_MIN_CONTRAST = 15.0  # gAPI; a single rock scatters by about this much
_DENSE = 2.5  # g/cm3; a sandstone of under 10 % porosity, or a limestone of under 12 %
_SET_THEM = "Set the sand and shale lines from a log plot (SAND_LINE and SHALE_LINE in the shipped scripts)."


@pk.model
def sand_fraction_gr(gr: Gr, sand_line: GammaRay, shale_line: GammaRay) -> Fraction:
    """The share of each sample that is sand, from gamma ray. Summed over depth, it is net sand.

    (0.85 - z)/0.7, limited to 0..1, where z is the gamma-ray index of `vsh_linear` between the two lines.
    `estimate_gr_lines` finds them in the log.

    Range: sand and shale only. It counts cemented sand, carbonate, salt and coal as sand, and misses sand
    that mica or uranium makes hot.
    Source: compared with core in seven turbidite wells; see the validation page.

    >>> pk.models.sand_fraction_gr([45, 70, 110], sand_line=40, shale_line=100).magnitude
    array([1. , 0.5, 0. ])
    """
    index = vsh_linear.plain(gr, sand_line, shale_line)
    return floats(np.clip((_ALL_SHALE - index) / (_ALL_SHALE - _ALL_SAND), 0, 1))


@attrs.frozen(eq=False, repr=False)
class GammaRayLines(pk.Result):
    """What thick sand and thick shale read. Both are null if the log does not tell them apart."""

    sand: Annotated[pk.Quantity, "gAPI"]
    shale: Annotated[pk.Quantity, "gAPI"]


def _percentiles(gr: pk.Array) -> pk.Array | None:
    """The 1st, 5th and 95th, if the readings are enough, and varied enough, to hold two kinds of rock."""
    readings = gr[~np.isnan(gr)]
    if len(readings) < MIN_SAMPLES:
        return None
    found = floats(np.percentile(readings, [1, 5, 95]))
    return found if found[2] - found[1] >= _MIN_CONTRAST else None


def _warn_of_doubtful_sand(cleanest: float, sand: float, shale: float, clean_density: pk.Array) -> None:
    if sand > HOTTEST_SAND:
        pk.warn(
            f"The sand line is at {sand:.0f} gAPI. If that is shale, net sand is far too high. {_SET_THEM}"
        )
    elif sand - cleanest > 0.3 * (shale - sand):
        pk.warn(
            f"The cleanest beds read {cleanest:.0f} gAPI, well below the sand line at {sand:.0f}. "
            f"If they are the only sand, net sand is too high. {_SET_THEM}"
        )
    measured = clean_density[~np.isnan(clean_density)]
    if len(measured) >= MIN_SAMPLES and (share := np.mean(measured > _DENSE)) > 1 / 3:
        pk.warn(
            f"{share:.0%} of the rock with low gamma ray is denser than {_DENSE} g/cm3, so may be carbonate "
            "or cemented. It is counted as sand: give tops, and read the reservoir's rows."
        )


def _warn_of_casing(beyond: pk.Array, samples: int, sand: float, shale: float) -> None:
    """Casing dims the gamma ray, so that a long stretch of it may show no shale at all."""
    readings = beyond[~np.isnan(beyond)]
    if len(readings) > samples / 4 and np.percentile(readings, 90) < (sand + shale) / 2:
        pk.warn(
            "Beyond the density and neutron logs the gamma ray is low throughout, as if read through casing. "
            "That rock is counted as sand: give tops, and read the reservoir's rows."
        )


@pk.model
def estimate_gr_lines(
    gr: Gr, rhob: Annotated[pk.Array, "g/cm3"] | None = None, nphi: Fraction | None = None
) -> GammaRayLines:
    """The sand line and the shale line of a gamma-ray log: its 5th and 95th percentiles.

    They are taken from the first to the last depth that has density or neutron, if either is given, since
    gamma ray above those logs was often read through casing. What the two logs read changes neither line.
    Organic shale is held to 150 gAPI.

    Range: the interval must be at least a twentieth clean sand and a twentieth shale, and be logged in one
    hole size and mud. It warns of signs of scarce sand, of carbonate and of casing.
    Source: common practice.

    >>> lines = pk.models.estimate_gr_lines(np.repeat([45, 70, 95], 20))
    >>> lines.sand, lines.shale
    (<45 gAPI>, <95 gAPI>)
    """
    logs = (np.nan if log is None else log for log in (gr, rhob, nphi))
    gr, density, neutron = map(np.ravel, np.broadcast_arrays(*logs))
    beside = np.flatnonzero(~np.isnan(density) | ~np.isnan(neutron))
    found = _percentiles(gr[beside[0] : beside[-1] + 1]) if beside.size else None
    if found is None:
        found = _percentiles(gr)
    else:
        _warn_of_casing(np.r_[gr[: beside[0]], gr[beside[-1] + 1 :]], len(gr), *found[1:])
    if found is None:
        pk.warn(f"The gamma ray is too short or too flat to show both sand and shale. {_SET_THEM}")
        return GammaRayLines(pk.Q(np.nan, "gAPI"), pk.Q(np.nan, "gAPI"))
    cleanest, sand, shale = found
    if sand <= HOTTEST_SAND:
        shale = min(shale, HOTTEST_SHALE)
    _warn_of_doubtful_sand(cleanest, sand, shale, density[gr <= sand + _ALL_SAND * (shale - sand)])
    return GammaRayLines(pk.Q(sand, "gAPI"), pk.Q(shale, "gAPI"))
