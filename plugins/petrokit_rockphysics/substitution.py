"""Scenarios run along a log: what each does to velocities and density, in curves and by zone."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Flag
from petrokit_rockphysics.log_arrays import ALL, Flags, broadcast_logs, selected_samples
from petrokit_rockphysics.scenarios import (
    IN_PLACE,
    PROPERTIES,
    Scenario,
    confined,
    curve_suffix,
    description,
    with_new_fluid,
    with_pressure_change,
)
from petrokit_rockphysics.substitution_plots import draw_bars, draw_logs

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_EFFECTS = ("fluid", "pressure", "both")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Substitution(pk.Result):
    """`zones` has mean changes by zone, scenario and effect; `curves` has VP_IN_PLACE, VP_GAS, and so on."""

    zones: pk.Table
    curves: pk.Table
    _names: tuple[str, ...]
    _shown: Flags
    _tops: dict[str, float]

    def draw(self, figure: "Figure") -> None:
        (draw_bars if len(self.curves) == 1 else draw_logs)(self, figure)


def _measured_logs(rock: pk.Rock, rows: int) -> pk.Array:
    """The logs that a rock was built from, which hold values even where no frame explains them."""
    if rock.frame != "frame_from_logs":
        return np.full((len(PROPERTIES), rows), np.nan)
    vp, vs, rhob = (
        np.broadcast_to(pk.Q(rock.parameters[name], unit).magnitude, rows)
        for name, unit in (("vp", "m/s"), ("vs", "m/s"), ("rhob", "g/cm3"))
    )
    return np.array([vp, vs, rhob, vp * rhob / 1000])


def _depths_and_zones(
    rock: pk.Rock, well: pk.Well | None, rows: int
) -> tuple[pk.Curve | None, dict[str, Flags], pk.Array]:
    """The rock's depths, which of them lie in each zone, and the thickness that each stands for."""
    depth = rock.depth
    if depth is None and well is not None and len(well) == rows > 1:
        depth = well.depth
    if depth is None or rows == 1:
        return depth, {}, np.ones(rows)
    view = pk.Well("", depth, zones=() if well is None else well.zones)
    return depth, {name: zone.mask for name, zone in view.zones.items()}, view.sample_thickness().values


@pk.model(on=(pk.Well, pk.Rock))
def substitute_scenarios(
    rock: pk.Rock, scenarios: Sequence[Scenario], *, where: Flag | None = None, well: pk.Well | None = None
) -> Substitution:
    """Run named scenarios, and show the effect of fluid, of pressure and of both, since the two can cancel.

    Each effect is the change, in percent, from the rock in place. That of pressure includes the response of
    the fluid in place. `zones` gives thickness-weighted means in the zones of `well`. Samples outside
    `where` keep their values in `curves` (the measured ones, in a rock from logs), and do not count
    in `zones`.

    Range: as `rock_in_scenario`. Use `where` to keep to the reservoir: shale does not drain.
    Source: Ceschim (2008).

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> gas = pk.Fluid.fixed(density=pk.Q("0.2 g/cm3"), bulk_modulus=pk.Q("0.05 GPa"))
    >>> rock, scenarios = pk.Rock("quartz", 0.2, water), [pk.models.scenario("gas", fluid=gas)]
    >>> pk.models.substitute_scenarios(rock, scenarios).curves["RHOB_GAS"].quantity
    <[2.16] g/cm3>
    """
    keys = [curve_suffix(case.name) for case in scenarios]
    if not keys or len(set(keys)) < len(keys):
        raise pk.PetrokitError(
            "Give one or more scenarios, with names that differ in their letters or digits."
        )
    states = []
    for case in (confined(case, rock, where) for case in scenarios):
        filled, pressed = with_new_fluid(rock, case), with_pressure_change(rock, case)
        states.append((filled, pressed, pressed if filled is rock else with_pressure_change(filled, case)))
    rows = broadcast_logs(np.empty(1), *(both.vp.magnitude for *_, both in states))[0].size

    def logs(state: pk.Rock) -> pk.Array:
        return np.array([np.broadcast_to(getattr(state, n).m_as(u), rows) for n, u, _ in PROPERTIES.values()])

    before = logs(rock)
    picked = selected_samples(where, rows)
    shown = picked & ~np.isnan(before[0])
    if not shown.any():
        raise pk.PetrokitError(
            "No sample is left to substitute. Check where= and the nulls of the rock's logs."
        )
    depth, zones, thickness = _depths_and_zones(rock, well, rows)
    zones = {name: mask for name, mask in zones.items() if np.any(mask & shown)}
    before = np.where(np.isnan(before), _measured_logs(rock, rows), before)
    curves = [
        pk.Curve(f"{name}_{IN_PLACE}", log, unit, description=f"{label} of the rock in place")
        for (name, (_, unit, label)), log in zip(PROPERTIES.items(), before, strict=True)
    ]
    lines: dict[str, list[tuple[Any, ...]]] = {zone: [] for zone in (*zones, ALL)}
    for case, key, effects in zip(scenarios, keys, states, strict=True):
        afters = np.where(picked, [logs(state) for state in effects], before)
        changes = np.where(afters == before, 0, 100 * (afters / before - 1))
        for (name, (_, unit, label)), log in zip(PROPERTIES.items(), afters[-1], strict=True):
            about = f"{label} in scenario {description(case)}"
            curves.append(pk.Curve(f"{name}_{key}", log, unit, description=about))
        counted = picked & np.isfinite(changes).all(axis=(0, 1))
        for effect, change in zip(_EFFECTS, changes, strict=True):
            cause = "fluid and pressure" if effect == "both" else f"{effect} alone"
            for (name, (*_, label)), log in zip(PROPERTIES.items(), change, strict=True):
                about = f"{label}, its change by {cause} in scenario {description(case)}"
                curves.append(pk.Curve(f"D{name}_{key}_{effect.upper()}", log, "%", description=about))
            for zone, mask in {**zones, ALL: counted}.items():
                weights = thickness[mask & counted]
                means = change[:, mask & counted] @ weights / weights.sum()
                lines[zone].append((zone, case.name, effect, len(weights), *means))
    columns = [
        list(column) for column in zip(*(line for part in lines.values() for line in part), strict=True)
    ]
    summary: dict[str, Any] = dict(zip(("ZONE", "SCENARIO", "EFFECT", "N"), columns, strict=False))
    summary |= {f"D{name}": pk.Q(column, "%") for name, column in zip(PROPERTIES, columns[4:], strict=True)}
    return Substitution(
        zones=pk.Table(summary),
        curves=pk.Table(curves, depth),
        names=tuple(case.name for case in scenarios),
        shown=shown,
        tops={} if depth is None else {zone: depth.values[mask].min() for zone, mask in zones.items()},
    )
