"""Pore, overburden and effective pressure along a well. Pressures are absolute."""

from typing import Annotated, Any

import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import DensityLog, Flag, Pressure
from petrokit_rockphysics.log_arrays import broadcast_logs, counted, null_where, selected_samples

Megapascals = Annotated[pk.Array, "MPa"]
VerticalDepth = Annotated[pk.Array, "m", pk.curve("TVD")]
Height = Annotated[float, "m", pk.valid(0)]

_GRAVITY = 9.80665e-3  # MPa for each metre of 1 g/cm3
_ATMOSPHERE: Any = 0.101325  # MPa
_SEA_LEVEL: Any = 0.0
_SEA_WATER = 1.03  # g/cm3


@pk.model
def pressure_from_gradient(
    tvd: VerticalDepth,
    gradient: Annotated[pk.Array, "kPa/m", pk.valid(0, 40)],
    *,
    reference_depth: Annotated[pk.Array, "m"] = _SEA_LEVEL,
    reference_pressure: Pressure = _ATMOSPHERE,
) -> Megapascals:
    """Pore or overburden pressure that grows steadily with vertical depth.

    P = P0 + gradient (TVD - z0), from one atmosphere at depth zero unless a reference is given. Brine gives
    about 10 kPa/m (0.45 psi/ft), and rock about 22.6 kPa/m (1 psi/ft). Offshore, give TVDSS for pore
    pressure.

    Range: one fluid in one pressure compartment, or a mean over the whole overburden.
    Source: hydrostatics.

    >>> pk.models.pressure_from_gradient(pk.Q("2000 m"), pk.Q("10 kPa/m"))
    <20.1013 MPa>
    """
    return reference_pressure + gradient / 1e3 * (tvd - reference_depth)


@pk.model
def pressure_from_tests(
    tests: Annotated[pk.Curve, "MPa"],
    tvd: Annotated[pk.Curve, "m", pk.curve("TVD")],
    *,
    gradient: Annotated[float, "kPa/m", pk.valid(0, 40)] = 10.1,
    reach: Height = 300.0,
) -> Megapascals:
    """Pore pressure along the well, from formation-test points at measured depths.

    It is linear in vertical depth between neighbouring points, so it passes through each one and follows
    changes of fluid and compartment. Above the first and below the last it follows `gradient`, a brine's by
    default.

    Range: within `reach` of the tests, vertically; null beyond. Leave out tight and supercharged points
    first.
    Source: hydrostatics.

    >>> well = pk.Well("A", pk.Q([1000, 1010, 1020], "m"), {"TVD": pk.Q([900, 905, 910], "m")})
    >>> tests = pk.Table({"PRES": pk.Q([100, 101], "bar")}, depth=pk.Q([1000, 1020], "m"))
    >>> pk.models.pressure_from_tests(tests["PRES"], well["TVD"])
    <[10.   10.05 10.1 ] MPa>
    """
    if tests.depth is None or tvd.depth is None:
        raise pk.PetrokitError(
            "pressure_from_tests needs the measured depths of the tests and of TVD. "
            "Give a column of a table that has a depth column, and a curve of the well."
        )
    md, at = tvd.depth.to("m").values, tests.depth.to("m").values
    path, first = np.unique(md[~np.isnan(tvd.values)], return_index=True)
    vertical = tvd.values[~np.isnan(tvd.values)][first]
    measured = (tests.values > 0) & ~np.isnan(at)
    inside = measured & (at >= path.min(initial=np.inf) - 1e-6) & (at <= path.max(initial=-np.inf) + 1e-6)
    if not inside.any():
        raise pk.PetrokitError(
            "No pressure test lies within the well's depths. Check the table's depths and unit."
        )
    if outside := int(np.sum(~np.isnan(tests.values) & ~inside)):
        pk.warn(f"pressure_from_tests left out {counted(outside, 'test')} beyond the logs or not above zero.")
    points, repeat = np.unique(at[inside], return_inverse=True)
    pressures = np.bincount(repeat, tests.values[inside]) / np.bincount(repeat)
    # Vertical travel keeps growing where the hole climbs, and the small share of MD where it runs level.
    travel = np.cumsum(np.abs(np.diff(vertical, prepend=vertical[0]))) + 1e-9 * path
    levels = np.interp(points, path, vertical)
    excess = pressures - gradient / 1e3 * levels
    along = np.interp(np.interp(md, path, travel), np.interp(points, path, travel), excess)
    near = (tvd.values >= levels.min() - reach) & (tvd.values <= levels.max() + reach)
    return np.where(near, along + gradient / 1e3 * tvd.values, np.nan)


@pk.model
def pressure_from_any_source(
    tvd: Annotated[pk.Curve, "m", pk.curve("TVD")],
    *,
    pressure: Annotated[Pressure, pk.nullable] | None = None,
    gradient: Annotated[pk.Array, "kPa/m", pk.valid(0, 40), pk.nullable] | None = None,
    tests: pk.Table | pk.Curve | None = None,
    air_gap: Height = 0.0,
    reach: Height = 300.0,
    where: Annotated[Flag, pk.nullable] | None = None,
) -> Megapascals:
    """Pore pressure from whatever is known of it: a value, a gradient or formation tests.

    Each sample takes the first that it has: `pressure`; `gradient`, from sea or ground level, `air_gap` below
    zero `tvd`; or `pressure_from_tests` on `tests`, a table with a pore pressure column or that column. It
    warns of samples in `where` that are left with none.

    Range: one pressure serves for one reservoir, and tests within `reach` of them, vertically.
    Source: hydrostatics.

    >>> pk.models.pressure_from_any_source(pk.Q([2025], "m"), gradient=pk.Q("10 kPa/m"), air_gap=pk.Q("25 m"))
    <[20.101325] MPa>
    """
    points = tests["PRES"] if isinstance(tests, pk.Table) else tests
    if points is not None and not isinstance(tests, pk.Table) and not points.valid:
        points = None  # what a script's optional() gives for a table that the well lacks
    depth, given, slope = broadcast_logs(
        tvd.values, np.nan if pressure is None else pressure, np.nan if gradient is None else gradient
    )
    if points is None and np.isnan(given).all() and np.isnan(slope).all():
        raise pk.PetrokitError(
            "There is no pore pressure. Give a pressure, a gradient or formation tests: for fluid_pressure, "
            '--set "PORE_PRESSURE=27 MPa", --set "PORE_GRADIENT=10.3 kPa/m" or --table pressures=FILE.'
        )
    if not np.isnan(given).any() and not np.isnan(slope).all():
        pk.warn(
            "The pore pressure is given at every sample, so its gradient is not used. For a gradient through "
            "a known pressure, use pressure_from_gradient with reference_depth= and reference_pressure=."
        )
    below_surface = np.where(depth >= air_gap, depth - air_gap, np.nan)
    pore = np.where(np.isnan(given), pressure_from_gradient.plain(below_surface, slope), given)
    cause = "have no pore pressure"
    if points is not None and np.isnan(pore).any():
        tested = pressure_from_tests(points, tvd, reach=pk.Q(reach, "m")).m_as("MPa")
        pore = np.where(np.isnan(pore), tested, pore)
        cause = f"are too far from a pressure test (over {reach:g} m, vertically) or have no vertical depth"
    if where is not None and (lacking := int(np.sum(selected_samples(where, len(pore)) & np.isnan(pore)))):
        pk.warn(f"Left out: {counted(lacking)} that {cause}. Give a pressure or a gradient for them.")
    return pore


@pk.model
def tvd_or_measured_depth(
    tvd: Annotated[pk.Array, "m", pk.nullable], depth: Annotated[pk.Array, "m", pk.curve("DEPTH")]
) -> Annotated[pk.Array, "m"]:
    """The vertical depth, or the measured depth with a warning if `tvd` is null throughout.

    The two are never mixed: a gap in `tvd` stays a gap.

    Range: with no `tvd`, a well that is near to vertical.
    Source: none needed.

    >>> pk.models.tvd_or_measured_depth(pk.Q([990, np.nan], "m"), pk.Q([1000, 1010], "m"))
    <[990.  nan] m>
    """
    if not np.isnan(tvd).all():
        return tvd
    pk.warn(
        "The well has no vertical depth, so it is taken to be vertical. If it is not, pressures computed "
        "from depth are too high. Give --survey FILE, or --map TVD=DEPTH if it is vertical."
    )
    return depth


@pk.model
def overburden_from_density(
    rhob: Annotated[DensityLog, pk.nullable],
    tvd: VerticalDepth,
    *,
    air_gap: Height = 0.0,
    water_depth: Height = 0.0,
    density_above: Annotated[float, "g/cm3", pk.valid(1, 3.5)] = 2.1,
) -> Megapascals:
    """The vertical stress from the weight of air, sea and rock above each sample.

    g ∫ρ dz down the vertical depth. `air_gap` is the height of zero `tvd` above the sea or the ground, and
    `density_above` is the mean density from the sea bed to the top of the log. Gaps in the log are bridged.

    Range: flat beds. An error of 0.1 g/cm3 in `density_above` costs 1 MPa for each unlogged kilometre.
    Source: Zoback (2007), Reservoir Geomechanics.

    >>> pk.models.overburden_from_density([2.3, 2.3], pk.Q([1000, 1100], "m"), density_above=2.0)
    <[19.714625 21.970154] MPa>
    """
    density, depth = broadcast_logs(rhob.values, tvd)
    density = null_where(
        density, (density < 0.9) | (density > 5.5), "Density is impossible", "Check its unit."
    )
    sea_bed = air_gap + water_depth
    logged = np.isfinite(density + depth) & (depth >= sea_bed)
    if not logged.any():
        raise pk.PetrokitError(
            "overburden_from_density has no density below the sea bed. Check air_gap and water_depth, "
            "or use pressure_from_gradient."
        )
    # A deviated hole may pass one vertical depth more than once.
    known, repeat = np.unique(depth[logged], return_inverse=True)
    levels = np.unique(depth[depth >= known[0]])
    mean = np.interp(levels, known, np.bincount(repeat, density[logged]) / np.bincount(repeat))
    top = _SEA_WATER * water_depth + density_above * (levels[0] - sea_bed)
    load = top + np.r_[0, np.cumsum(np.diff(levels) * (mean[1:] + mean[:-1]) / 2)]
    above = np.interp(depth, np.r_[air_gap, sea_bed, levels], np.r_[0, _SEA_WATER * water_depth, load])
    return np.asarray(_ATMOSPHERE + _GRAVITY * above)


_TERZAGHI: Any = 1.0


@pk.model
def effective_pressure(
    overburden: Pressure,
    pore_pressure: Annotated[Pressure, pk.curve("PRES")],
    *,
    coefficient: Annotated[pk.Array, "", pk.valid(0, 1.5)] = _TERZAGHI,
) -> Megapascals:
    """The part of the overburden that the rock's frame bears.

    Pe = overburden - n × pore pressure, where the `coefficient` n is 1 unless given.

    Range: pore pressure below the overburden; other samples are null, and counted.
    Source: Terzaghi's principle of effective stress.

    >>> pk.models.effective_pressure(pk.Q("50 MPa"), pk.Q("211.4 bar"))
    <28.86 MPa>
    """
    load, pore = broadcast_logs(overburden, coefficient * pore_pressure)
    return null_where(
        load - pore, pore > load, "Pore pressure exceeds the overburden", "Check their order and units."
    )
