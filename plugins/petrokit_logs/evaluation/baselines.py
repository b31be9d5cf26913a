"""A first look's clean line, shale line and water line, each as it changes down the well."""

from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import Flag, Fraction, Resistivity, TotalPorosity, floats, require
from petrokit_logs.evaluation.end_points import EndPoints
from petrokit_logs.evaluation.header_values import header_rw
from petrokit_logs.evaluation.hole import Hole, quantile
from petrokit_logs.evaluation.lithology import AnyGr, AnyRt
from petrokit_logs.evaluation.saturation import Exponent, Factor
from petrokit_logs.evaluation.shale_line import (
    SHALY_SEPARATION,
    follow_clean_sand,
    follow_mudstone,
    pick_gamma_ray_lines,
)
from petrokit_logs.evaluation.water_line import SHALY, pick_water_line
from petrokit_logs.evaluation.water_resistivity import FormationTemperature

_RESOLUTION = 1.0  # m; about that of a deep resistivity
_LOOSEST_SAND = 0.36
_NO_SHALE = 1e6  # ohm.m, so that a shale term conducts nothing


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Baselines(EndPoints):
    """The figures are typical of the well, and the curves follow depth.

    Resistivities are at formation temperature. `rw_highest` is the most that Rw may reasonably be, given how
    far away the water is, or that there is none.
    """

    gr_clean_line: Annotated[pk.Curve, "gAPI"]
    gr_shale_line: Annotated[pk.Curve, "gAPI"]
    r_shale_line: Annotated[pk.Curve, "ohm.m"]
    rw_line: Annotated[pk.Curve, "ohm.m"]
    rw_highest: Annotated[pk.Curve, "ohm.m"]
    _gr_doubt: str
    _rw_doubt: str


def _shale_resistivity(hole: Hole, rt: pk.Array, is_shale: np.ndarray) -> pk.Array:
    windows = list(hole.windows(is_shale & (rt > 0), 100))
    if not windows:
        return np.full(len(rt), _NO_SHALE)
    middles = [rows[len(rows) // 2] for rows in windows]
    return np.exp(hole.line(middles, [np.log(quantile(rt[rows], 0.5)) for rows in windows]))


def _apparent_rw(
    hole: Hole, rt: pk.Array, porosity: pk.Array, vsh: pk.Array, r_shale: pk.Array, m: pk.Array | float
) -> pk.Array:
    """The Rw that would make the rock wet: by Archie, or by Indonesia where clay conducts much."""

    # The porosity logs see thinner beds than the resistivity does. Unless the two are averaged alike, each
    # tight streak has a low Rwa, and passes for salt water.
    def averaged(values: pk.Array) -> pk.Array:
        return hole.mean(np.where(np.isnan(rt), np.nan, values), _RESOLUTION)

    clay = np.where(vsh <= SHALY, vsh, 0)
    conduction = averaged(1 / np.sqrt(rt))
    by_water = np.maximum(conduction - averaged(clay ** (1 - clay / 2) / np.sqrt(r_shale)), conduction / 2)
    archie = averaged(porosity ** (m / 2)) / conduction
    indonesia = averaged((porosity * (1 - clay)) ** (m / 2)) / by_water
    return np.where(np.isnan(rt), np.nan, np.maximum(archie, indonesia) ** 2)


@pk.model
def estimate_baselines(
    gr: AnyGr,
    porosity: Annotated[TotalPorosity, pk.nullable],
    rt: AnyRt,
    separation: Annotated[Fraction, pk.nullable],
    temperature: FormationTemperature,
    a: Factor = 1.0,
    m: Exponent = 2.0,
    *,
    where: Annotated[Flag, pk.nullable] | None = None,
    well: pk.Well,
) -> Baselines:
    """The clean and shale gamma ray, shale's resistivity and Rw, as the logs suggest them at each depth.

    `separation` is neutron less density porosity on a limestone scale, and may be null. It tells which beds
    are shale, and the shale line follows those; the clean line rises in sand that is radioactive but free of
    clay. Rw follows the lowest level of rt φ^m/a in clean, porous rock, and between such water zones it
    follows temperature. `where` limits Rw to rock whose porosity is sound. If that level is far above the
    header's Rw, or the Rwa of tight and shaly rock, or at depth that of sea water, the well has no water
    zone, and Rw comes from those instead.

    Range: a first look. Very fresh water among salty shales looks like a well with no water zone.
    Source: the minimum-Rwa method; Asquith and Krygowski (2004), Basic Well Log Analysis.

    >>> well = pk.Well("A-1", pk.Q(2000 + np.arange(100), "m"))
    >>> gr, rt = np.repeat([20, 110], 50), np.repeat([30, 0.75, 2, 2], 25)
    >>> found = well.models.estimate_baselines(gr, 0.2, rt, np.nan, pk.Q(70, "degC"))
    >>> found.gr_shale, found.rw
    (<110 gAPI>, <0.03 ohm.m>)
    """
    hole = Hole(well.depth.to("m").values)
    gr, porosity, rt, separation, temperature = hole.logs(gr, porosity, rt, separation, temperature)
    trusted = np.isfinite(porosity) & (True if where is None else where == 1)
    separation = hole.mean(separation, _RESOLUTION)
    lines = pick_gamma_ray_lines(hole, gr, separation, porosity)
    lines = follow_mudstone(hole, lines, gr, separation, porosity)
    # A density that has left the wall crosses over too, in shale as in sand.
    clean = follow_clean_sand(
        hole, lines, gr, np.where(trusted & (porosity < _LOOSEST_SAND), separation, np.nan)
    )

    vsh = np.clip((gr - clean) / (lines.shale - clean), 0, 1)
    # Mudstone with a low gamma ray must not pass for reservoir.
    vsh = np.where(lines.is_shale | (separation > SHALY_SEPARATION), np.maximum(vsh, SHALY + 0.1), vsh)
    r_shale = _shale_resistivity(hole, rt, lines.is_shale)
    sound = trusted & (rt > 0)
    rwa = _apparent_rw(hole, np.where(sound, rt, np.nan), porosity, vsh, r_shale, m) / a
    arps = temperature + 21.5  # Rw times this is the same at every temperature
    stated = float(np.fmax.reduce(header_rw(well, temperature) * arps, initial=np.nan))
    water = pick_water_line(hole, rwa * arps, porosity, vsh, stated)

    logs = {"gamma ray": gr, "porosity": porosity, "deep resistivity": rt}
    absent = " and no ".join(name for name, log in logs.items() if np.isnan(log).all())
    if water is None:
        rw = highest = np.full(len(gr), np.nan)
        note = f"the well has no {absent}" if absent else "there is too little clean, porous rock"
        typical, doubt = np.nan, f"Rw cannot be estimated: {note}."
    else:
        rw, highest = water.rw / arps, water.highest / arps
        typical = quantile(rw[sound] if sound.any() else rw, 0.5)
        note, doubt = water.note, water.doubt

    def curve(name: str, values: pk.Array, unit: str) -> pk.Curve:
        return pk.Curve(name, values, unit, depth=well.depth)

    evaluated = np.isfinite(porosity)
    return Baselines(
        gr_clean=pk.Q(lines.clean, "gAPI"),
        gr_shale=pk.Q(quantile(lines.shale[evaluated] if evaluated.any() else lines.shale, 0.5), "gAPI"),
        gr_note=lines.note,
        rw=pk.Q(typical, "ohm.m"),
        rw_note=note,
        gr_clean_line=curve("GR_CLEAN", clean, "gAPI"),
        gr_shale_line=curve("GR_SHALE", lines.shale, "gAPI"),
        r_shale_line=curve("R_SHALE", r_shale, "ohm.m"),
        rw_line=curve("RW", rw, "ohm.m"),
        rw_highest=curve("RW_HIGHEST", highest, "ohm.m"),
        gr_doubt=lines.doubt,
        rw_doubt=doubt,
    )


@pk.model
def gr_clean_line(found: Baselines) -> Annotated[pk.Curve, "gAPI"]:
    """The clean line in `found`, with a warning if the rock that it was read in may not be clean.

    As a parameter's default, it warns only until someone sets the parameter.

    Range: as `estimate_baselines`.
    Source: see `estimate_baselines`.

    >>> well = pk.Well("A-1", pk.Q(2000 + np.arange(100), "m"))
    >>> found = well.models.estimate_baselines(np.repeat([20, 110], 50), 0.2, 1, np.nan, pk.Q(70, "degC"))
    >>> float(pk.models.gr_clean_line(found).values.max())
    20.0
    """
    if found._gr_doubt:
        pk.warn(f"{found._gr_doubt} Set GR_CLEAN.")
    return found.gr_clean_line


@pk.model
def rw_cautious(rw: Annotated[Resistivity, pk.nullable], found: Baselines) -> Annotated[pk.Array, "ohm.m"]:
    """The Rw with which to test whether pay is firm.

    Where `rw` is the estimate in `found`, this is its `rw_highest`, with a warning if the well has no water
    zone. Where it is any other value, someone has chosen it, and it stands.

    Range: `rw` on the depths of the well that `found` came from.
    Source: see `estimate_baselines`.

    >>> well = pk.Well("A-1", pk.Q(2000 + np.arange(100), "m"))
    >>> found = well.models.estimate_baselines(np.repeat([20, 110], 50), 0.2, 1, np.nan, pk.Q(70, "degC"))
    >>> float(pk.models.rw_cautious(0.05, found).magnitude.max())
    0.05
    """
    estimate = found.rw_line.values
    require(rw.shape in ((), estimate.shape), "rw_cautious takes one Rw, or a curve of the whole well.")
    is_estimate = np.isclose(rw, estimate, rtol=1e-12, atol=0, equal_nan=True)
    if found._rw_doubt and is_estimate.any():
        pk.warn(found._rw_doubt)
    return floats(np.where(is_estimate, found.rw_highest.values, rw))
