"""Shale volume from one log or two, and the ways to combine the answers."""

from typing import Annotated

import numpy as np

import petrokit as pk
from petrokit_logs.arguments import (
    Density,
    Dt,
    Flag,
    Fraction,
    GammaRay,
    Gr,
    Nphi,
    Phid,
    Rhob,
    Slowness,
    floats,
    require,
)

Indicator = Annotated[Fraction, pk.nullable]
Potential = Annotated[pk.Array, "mV"]
Diameter = Annotated[pk.Array, "in", pk.valid(0)]


@pk.model
def vsh_linear(gr: Gr, clean: GammaRay, shale: GammaRay) -> Fraction:
    """Shale volume as the gamma-ray index.

    z = (gr - clean)/(shale - clean), limited to 0..1.

    Range: the highest of the gamma-ray estimates; too high in sands with feldspar, mica or uranium.
    Source: Asquith and Krygowski (2004), Basic Well Log Analysis.

    >>> pk.models.vsh_linear(72.5, clean=45, shale=100)
    <0.5 v/v>
    """
    require(
        ~np.less(shale, clean), "The clean gamma ray is above that of shale. Give clean first, then shale."
    )
    return floats(np.clip(_ratio(gr - clean, shale - clean), 0, 1))


def _ratio(above: pk.Array, below: pk.Array) -> pk.Array:
    """Null where two end points coincide, since limiting an infinity would hide that."""
    return above / np.where(np.abs(below) < 1e-12, np.nan, below)


@pk.model
def vsh_larionov_tertiary(gr: Gr, clean: GammaRay, shale: GammaRay) -> Fraction:
    """Shale volume of young, unconsolidated rocks, after Larionov.

    0.083 (2^(3.7 z) - 1), where z is the gamma-ray index of `vsh_linear`.

    Range: Tertiary rocks. It reaches 0.996 at the shale point.
    Source: Larionov (1969), Borehole Radiometry.

    >>> pk.models.vsh_larionov_tertiary(72.5, clean=45, shale=100)
    <0.216215 v/v>
    """
    return floats(0.083 * (2 ** (3.7 * vsh_linear.plain(gr, clean, shale)) - 1))


@pk.model
def vsh_larionov_older(gr: Gr, clean: GammaRay, shale: GammaRay) -> Fraction:
    """Shale volume of older, consolidated rocks, after Larionov.

    0.333 (2^(2 z) - 1), where z is the gamma-ray index of `vsh_linear`.

    Range: Mesozoic and older rocks. It reaches 0.999 at the shale point.
    Source: Larionov (1969), Borehole Radiometry.

    >>> pk.models.vsh_larionov_older(72.5, clean=45, shale=100)
    <0.333 v/v>
    """
    return floats(0.333 * (2 ** (2 * vsh_linear.plain(gr, clean, shale)) - 1))


@pk.model
def vsh_clavier(gr: Gr, clean: GammaRay, shale: GammaRay) -> Fraction:
    """Shale volume from gamma ray, after Clavier.

    1.7 - sqrt(3.38 - (z + 0.7)²), where z is the gamma-ray index of `vsh_linear`.

    Range: any clastic rock; it lies between Larionov's two curves.
    Source: Clavier, Hoyle and Meunier (1971).

    >>> pk.models.vsh_clavier(72.5, clean=45, shale=100)
    <0.307161 v/v>
    """
    index = vsh_linear.plain(gr, clean, shale)
    return floats(np.clip(1.7 - np.sqrt(3.38 - (index + 0.7) ** 2), 0, 1))


@pk.model
def vsh_stieber(gr: Gr, clean: GammaRay, shale: GammaRay) -> Fraction:
    """Shale volume from gamma ray, after Stieber.

    0.5 z/(1.5 - z), where z is the gamma-ray index of `vsh_linear`.

    Range: made for young sands of the Louisiana Gulf Coast.
    Source: Stieber (1970).

    >>> pk.models.vsh_stieber(72.5, clean=45, shale=100)
    <0.25 v/v>
    """
    index = vsh_linear.plain(gr, clean, shale)
    return 0.5 * index / (1.5 - index)


@pk.model
def vsh_sp(sp: Annotated[Potential, pk.curve("SP")], clean: Potential, shale: Potential) -> Fraction:
    """Shale volume from the spontaneous potential.

    (sp - clean)/(shale - clean), limited to 0..1. The deflection may be of either sign.

    Range: thick water-bearing beds, with mud and formation water of different salinity. Oil and thin beds
    make it read too high.
    Source: Asquith and Krygowski (2004), Basic Well Log Analysis.

    >>> pk.models.vsh_sp(-60, clean=-80, shale=0)
    <0.25 v/v>
    """
    return floats(np.clip(_ratio(sp - clean, shale - clean), 0, 1))


@pk.model
def vsh_neutron_density(nphi: Nphi, phid: Phid, nphi_shale: Fraction, phid_shale: Fraction) -> Fraction:
    """Shale volume from the separation of neutron and density porosity.

    (nphi - phid)/(nphi_shale - phid_shale), limited to 0..1.

    Range: both porosities on the rock's own matrix. Gas makes it read too low, and a washout spoils it.
    Source: Asquith and Krygowski (2004), Basic Well Log Analysis.

    >>> pk.models.vsh_neutron_density(0.30, 0.20, nphi_shale=0.40, phid_shale=0.15)
    <0.4 v/v>
    """
    require(
        ~np.less(nphi_shale, phid_shale),
        "nphi_shale is below phid_shale, but in shale the neutron reads the higher porosity. Check both.",
    )
    return floats(np.clip(_ratio(nphi - phid, nphi_shale - phid_shale), 0, 1))


def _from_clean_line(
    x: pk.Array, y: pk.Array, xs: tuple[pk.Array, ...], ys: tuple[pk.Array, ...]
) -> pk.Array:
    require(
        len(xs) == len(ys) == 3,
        "Each list of points has three values: two on the clean line (matrix, then fluid), then shale.",
    )

    def distance(a: pk.Array, b: pk.Array) -> pk.Array:
        return (xs[1] - xs[0]) * (b - ys[0]) - (ys[1] - ys[0]) * (a - xs[0])

    return floats(np.clip(_ratio(distance(x, y), distance(xs[2], ys[2])), 0, 1))


@pk.model
def vsh_density_neutron_line(
    rhob: Rhob, nphi: Nphi, rhob_points: tuple[Density, ...], nphi_points: tuple[Fraction, ...]
) -> Fraction:
    """Shale volume as the distance from a clean line on the density-neutron crossplot.

    Each list holds three readings: two points on the clean line, then the shale point. The result is the
    sample's distance from the line as a fraction of the shale point's, limited to 0..1.

    Range: one clean lithology, liquid-filled, in good hole.
    Source: the geometry of the crossplot.

    >>> pk.models.vsh_density_neutron_line(2.32, 0.30, [2.65, 1.0, 2.4025], [0, 1, 0.40])
    <0.4 v/v>
    """
    return _from_clean_line(rhob, nphi, rhob_points, nphi_points)


@pk.model
def vsh_density_sonic_line(
    rhob: Rhob, dt: Dt, rhob_points: tuple[Density, ...], dt_points: tuple[Slowness, ...]
) -> Fraction:
    """Shale volume as the distance from a clean line on the density-sonic crossplot.

    Each list holds three readings: two points on the clean line, then the shale point. The result is the
    sample's distance from the line as a fraction of the shale point's, limited to 0..1.

    Range: one clean lithology, in good hole; weak where shale plots near the clean line.
    Source: the geometry of the crossplot.

    >>> pk.models.vsh_density_sonic_line(2.55, 77.75, [2.65, 1.0, 2.45], [55.5, 189, 100])
    <0.5 v/v>
    """
    return _from_clean_line(rhob, dt, rhob_points, dt_points)


@pk.model
def vsh_sonic_neutron_line(
    dt: Dt, nphi: Nphi, dt_points: tuple[Slowness, ...], nphi_points: tuple[Fraction, ...]
) -> Fraction:
    """Shale volume as the distance from a clean line on the sonic-neutron crossplot.

    Each list holds three readings: two points on the clean line, then the shale point. The result is the
    sample's distance from the line as a fraction of the shale point's, limited to 0..1.

    Range: one clean lithology, liquid-filled; weak where shale plots near the clean line.
    Source: the geometry of the crossplot.

    >>> pk.models.vsh_sonic_neutron_line(72.75, 0.20, [55.5, 189, 90], [0, 1, 0.40])
    <0.5 v/v>
    """
    return _from_clean_line(dt, nphi, dt_points, nphi_points)


@pk.model
def flag_bad_hole(
    caliper: Annotated[Diameter, pk.curve("CALI")],
    bit_size: Annotated[Diameter, pk.curve("BS")],
    washout: Diameter,
) -> Flag:
    """Flag of a washed-out hole, in which pad tools such as the density cannot be trusted.

    1 where caliper - bit_size exceeds `washout`, else 0.

    Range: 1 to 2 inches is a usual limit.
    Source: common practice.

    >>> pk.models.flag_bad_hole(pk.Q([8.6, 11], "in"), pk.Q("8.5 in"), washout=pk.Q("1.5 in")).magnitude
    array([0., 1.])
    """
    return floats(caliper - bit_size > washout + 1e-9)


def _usable(
    indicators: tuple[pk.Array, ...], good_hole_only: tuple[pk.Array, ...], bad_hole: pk.Array | None
) -> pk.Array:
    """The indicators as rows, with those that a washout spoils made null in bad hole."""
    require(indicators or good_hole_only, "Give at least one shale indicator.")
    require(
        bad_hole is None or good_hole_only,
        "bad_hole drops only the indicators listed in good_hole_only. List those that a washout spoils.",
    )
    spoiled = False if bad_hole is None else bad_hole > 0
    kept = [np.where(spoiled, np.nan, indicator) for indicator in good_hole_only]
    return np.stack(np.broadcast_arrays(*indicators, *kept))


@pk.model
def vsh_minimum(
    *indicators: Indicator,
    good_hole_only: tuple[Indicator, ...] = (),
    bad_hole: Annotated[Flag, pk.nullable] | None = None,
) -> Fraction:
    """The least of several shale indicators, since most of their faults make them read too high.

    Null indicators are passed over. Those in `good_hole_only` are also dropped where `bad_hole` is true;
    where it is null, as with no caliper, they are kept.

    Range: null where no indicator is left.
    Source: Poupon and Gaymard (1970).

    >>> pk.models.vsh_minimum([0.4, 0.4], good_hole_only=[[0.1, 0.1]], bad_hole=[0, 1]).magnitude
    array([0.1, 0.4])
    """
    return floats(np.fmin.reduce(_usable(indicators, good_hole_only, bad_hole)))


@pk.model
def vsh_mean(
    *indicators: Indicator,
    good_hole_only: tuple[Indicator, ...] = (),
    bad_hole: Annotated[Flag, pk.nullable] | None = None,
) -> Fraction:
    """The mean of several shale indicators.

    Null indicators are passed over. Those in `good_hole_only` are also dropped where `bad_hole` is true;
    where it is null, as with no caliper, they are kept.

    Range: null where no indicator is left.
    Source: common practice.

    >>> pk.models.vsh_mean(0.4, 0.1, np.nan)
    <0.25 v/v>
    """
    usable = _usable(indicators, good_hole_only, bad_hole)
    return floats(np.nansum(usable, axis=0) / np.sum(~np.isnan(usable), axis=0))
