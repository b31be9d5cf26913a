"""Rocks that the equations for shaly sand misread: coal, salt and carbonate."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Dt, Flag, Fraction, Gr, Nphi, Rhob, Rt, floats
from petrokit_logs.evaluation.hole import Depth, Hole

AnyGr = Annotated[Gr, pk.nullable]
AnyRhob = Annotated[Rhob, pk.nullable]
AnyNphi = Annotated[Nphi, pk.nullable]
AnyDt = Annotated[Dt, pk.nullable]
AnyRt = Annotated[Rt, pk.nullable]


def limestone_porosity(rhob: pk.Array) -> pk.Array:
    return (2.71 - rhob) / 1.71


def _where_logged(mask: np.ndarray, log: pk.Array) -> pk.Array:
    return np.where(np.isnan(log), np.nan, mask)


@pk.model
def flag_coal(rhob: AnyRhob, nphi: AnyNphi, dt: AnyDt, rt: AnyRt, depth: Depth) -> Flag:
    """Flag of coal: light, rich in hydrogen, slow and resistive.

    Density under 2 g/cm3, neutron over 0.4, sonic over 90 us/ft and resistivity over 4 ohm.m; with no
    neutron, density under 1.8. A missing sonic or resistivity is passed over. Within 0.6 m of such a bed,
    where the tools still see it, density under 2.25 and neutron over 0.3 are enough.

    Range: null with no density. A seam under about 0.4 m is missed. Ooze and caves conduct, and are not
    flagged.
    Source: the usual log responses of lignite and bituminous coal.

    >>> pk.models.flag_coal([1.5, 1.8], [0.55, 0.55], [125, 150], [60, 0.8], pk.Q([900, 910], "m")).magnitude
    array([1., 0.])
    """
    hole = Hole(depth)
    rhob, nphi, dt, rt = hole.logs(rhob, nphi, dt, rt)
    light = np.where(np.isnan(nphi), rhob < 1.8, (rhob < 2) & (nphi > 0.4))
    seam = light & ~(dt <= 90) & ~(rt <= 4)
    return _where_logged(seam | (hole.near(seam, 0.6) & (rhob < 2.25) & ~(nphi <= 0.3)), rhob)


@pk.model
def flag_salt(rhob: AnyRhob, nphi: AnyNphi, dt: AnyDt, rt: AnyRt, depth: Depth) -> Flag:
    """Flag of rock salt, which is light and so reads as porous.

    Pure salt has density under 2.2 g/cm3, neutron under 0.1, sonic under 75 us/ft and resistivity over 100
    ohm.m, or over 500 with no sonic. Impure salt looks like gas sand, so it counts only between pure beds
    under 30 m apart. With no neutron, both the sonic and the resistivity must show salt.

    Range: null with no density.
    Source: halite reads 2.04 g/cm3, a neutron near zero and 67 us/ft.

    >>> pk.models.flag_salt([2.04, 2.08], [0, 0.08], [67, 95], [2000, 80], pk.Q([900, 910], "m")).magnitude
    array([1., 0.])
    """
    hole = Hole(depth)
    rhob, nphi, dt, rt = hole.logs(rhob, nphi, dt, rt)
    solid = np.where(np.isnan(dt), rt > 500, (dt < 75) & ~(rt <= 100))
    dry = np.where(np.isnan(nphi), (dt < 75) & (rt > 100), nphi < 0.1)
    pure = (rhob < 2.2) & dry & solid
    above = np.maximum.accumulate(np.where(pure, hole.along, -np.inf))
    below = np.minimum.accumulate(np.where(pure, hole.along, np.inf)[::-1])[::-1]
    impure = (below - above <= 30) & (rhob < 2.3) & ~(limestone_porosity(rhob) - nphi <= 0.05)
    return _where_logged(pure | impure, rhob)


@pk.model
def flag_carbonate(
    gr: AnyGr,
    rhob: AnyRhob,
    nphi: Annotated[Fraction, pk.curve("NPHI"), pk.nullable],
    dt: AnyDt,
    depth: Depth,
) -> Flag:
    """Flag of chalk, limestone and dolomite: clean rock that lacks the crossover of quartz.

    On a limestone scale, clean sandstone's neutron reads about 0.07 below its density porosity, limestone's
    the same, and dolomite's above. Clay closes the crossover too, so the gamma ray must be too low for that,
    and the sonic, if there is one, as fast as a carbonate's. The logs are averaged over 4 m, so a thinner bed
    counts only if it reads 20 gAPI or less.

    Range: `nphi` on a limestone scale. Gas or light oil hides a carbonate, and so does uranium above 60 gAPI.
    Null without gamma ray, density and neutron.
    Source: the neutron-density and sonic-density crossplots.

    >>> pk.models.flag_carbonate(12, 2.37, [0.2, 0.13], [73, 80], pk.Q([900, 910], "m")).magnitude
    array([1., 0.])
    """
    hole = Hole(depth)
    gr, rhob, nphi, dt = hole.logs(gr, rhob, nphi, dt)
    density, sonic = limestone_porosity(rhob), (dt - 47.5) / (189 - 47.5)
    thin_bed = (gr <= 20) & (np.abs(nphi - density) < 0.015) & ~(sonic - nphi > 0.03)

    reading = hole.mean(gr, 4)
    nphi_mean, density, sonic = (hole.mean(log, 4) for log in (nphi, density, sonic))
    # Pores that neither of the others sees mean that the density's pad has left the wall.
    off_wall = (density - np.maximum(nphi_mean, sonic) > 0.05) & (sonic - nphi_mean < 0.05)
    density = np.where(off_wall, nphi_mean, density)
    separation = nphi_mean - density
    # Clay adds about 0.25 of separation in 100 gAPI; the line lies half-way from clean sand to limestone.
    beyond_sand = separation > -0.035 + 0.0025 * np.maximum(reading - 15, 0)
    # Chalk, which is very clean, is slow for a limestone.
    slow = sonic - (density + nphi_mean) / 2 > np.where(reading < 15, 0.09, 0.045)
    thick_bed = (reading < 60) & beyond_sand & (separation < 0.15) & ~slow
    return floats(_where_logged(thick_bed | thin_bed, gr + rhob + nphi))
