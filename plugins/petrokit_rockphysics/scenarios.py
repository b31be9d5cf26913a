"""Named changes of fluid and pore pressure, and what each does to velocities and density."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Flag
from petrokit_rockphysics.log_arrays import ALL, Flags, broadcast_logs, selected_samples

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


_GAUGES = {"barg": "bar", "psig": "psi"}  # a change has no atmosphere to add
# The curve's name: the Rock's property, its unit, and its label in a picture.
_PROPERTIES = {
    "VP": ("vp", "m/s", "Vp"),
    "VS": ("vs", "m/s", "Vs"),
    "RHOB": ("density", "g/cm3", "Density"),
    "IP": ("p_impedance", "Mrayl", "P impedance"),
}
_EFFECTS = {"fluid": "C5", "pressure": "C4", "both": "black"}  # apart from the first scenarios' colours
_MOST_ACROSS = 5
_IN_PLACE = "IN_PLACE"  # never plain VP, which would replace the measured log when added to the well


@attrs.frozen(eq=False, repr=False)
class Scenario(pk.Result):
    """A new pore fluid, or None for the fluid in place, and a change in pore pressure."""

    name: str
    fluid: pk.Fluid | None
    pore_pressure_change: Annotated[pk.Quantity, "MPa"]


@pk.model(on=pk.Rock)
def scenario(
    name: str, *, fluid: pk.Fluid | None = None, pore_pressure_change: pk.Quantity | None = None
) -> Scenario:
    """A named state of the reservoir: a new pore fluid, a change in pore pressure, or both.

    A positive change (injection) lowers the effective pressure by as much; depletion is negative. A fluid
    with no pressure or temperature of its own takes those of the fluid in place.

    Range: changes that leave both pore and effective pressure above zero.
    Source: Ceschim (2008).

    >>> pk.models.scenario("depleted", pore_pressure_change=pk.Q("-50 bar")).pore_pressure_change
    <-5 MPa>
    """
    if not _curve_suffix(name):
        raise pk.PetrokitError("A scenario needs a name with a letter or digit in it, such as 'gas'.")
    if _curve_suffix(name) == _IN_PLACE or re.fullmatch(r"\d", _curve_suffix(name)):
        raise pk.PetrokitError(
            f"A scenario cannot be named '{name}': VP_{_curve_suffix(name)} would pass for the unchanged "
            "log. Name it for what changes, such as 'gas'."
        )
    change = pk.Q(0) if pore_pressure_change is None else pore_pressure_change
    if not change.unit and np.any(change.magnitude):
        raise pk.UnitError("pore_pressure_change needs its unit: pk.Q('10 MPa'), or 10 [MPa] in a script.")
    return Scenario(
        name, fluid, pk.Q(change.magnitude, _GAUGES.get(change.unit, change.unit or "MPa")).to("MPa")
    )


def _curve_suffix(name: str) -> str:
    """A scenario's name as it ends a mnemonic: GAS_CAP for 'gas cap'."""
    return re.sub(r"\W+", "_", name).strip("_").upper()


def _description(case: Scenario) -> str:
    parts = [case.name, *([f"with {case.fluid.name}"] if case.fluid else [])]
    change = case.pore_pressure_change.m_as("MPa")
    if np.any(change):
        parts.append("pore pressure changed" if np.ndim(change) else f"pore pressure {change:+.4g} MPa")
    return ", ".join(parts)


def _with_pressure_change(rock: pk.Rock, case: Scenario) -> pk.Rock:
    """The fluid at the new pore pressure, in the frame at the new effective pressure."""
    if not np.any(case.pore_pressure_change.magnitude):
        return rock
    if rock.effective_pressure is None:
        raise pk.PetrokitError(
            f"The scenario '{case.name}' changes pressure, so the rock needs effective_pressure=."
        )
    change, effective = broadcast_logs(
        case.pore_pressure_change.m_as("MPa"), rock.effective_pressure.m_as("MPa")
    )
    try:
        if rock.fluid.pressure is not None:
            rock = rock.with_fluid(rock.fluid.at(pk.Q(rock.fluid.pressure.m_as("MPa") + change, "MPa")))
        return rock.at(effective_pressure=pk.Q(effective - change, "MPa"))
    except pk.PetrokitError as error:
        advice = str(error).replace("Check its unit.", "The change is too large.")
        raise type(error)(f"In the scenario '{case.name}': {advice}") from None


def _with_new_fluid(rock: pk.Rock, case: Scenario) -> pk.Rock:
    return rock if case.fluid is None else rock.with_fluid(case.fluid)


@pk.model(on=pk.Rock)
def rock_in_scenario(rock: pk.Rock, scenario: Scenario) -> pk.Rock:
    """The rock after a scenario's changes of fluid and pore pressure.

    The fluid is recomputed at the new pore pressure, and the frame at the new effective pressure, by the
    rock's `sensitivity` or its own dependence on pressure. Gassmann's equation then joins them.

    Range: as Gassmann's equation. Porosity and the overburden do not change.
    Source: Ceschim (2008), with the shear modulus scaled by its own coefficients.

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> gas = pk.Fluid.fixed(density=pk.Q("0.2 g/cm3"), bulk_modulus=pk.Q("0.05 GPa"))
    >>> rock = pk.Rock("quartz", 0.2, water)
    >>> pk.models.rock_in_scenario(rock, pk.models.scenario("gas", fluid=gas)).density
    <2.16 g/cm3>
    """
    return _with_pressure_change(_with_new_fluid(rock, scenario), scenario)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Substitution(pk.Result):
    """`zones` has mean changes by zone, scenario and effect; `curves` has VP_IN_PLACE, VP_GAS, and so on."""

    zones: pk.Table
    curves: pk.Table
    _names: tuple[str, ...]
    _shown: Flags
    _tops: dict[str, float]

    def draw(self, figure: "Figure") -> None:
        if len(self.curves) == 1:
            return self._draw_bars(figure)
        across = min(len(self._names), _MOST_ACROSS)
        rows = 1 + -(-len(self._names) // across)
        figure.set_size_inches(9, 4.4 * rows)
        bands: Any = figure.add_gridspec(rows, 1)
        logs: list[Axes] = list(bands[0].subgridspec(1, 3).subplots(sharey=True, squeeze=False)[0])
        changes: list[Axes] = []
        for row in range(1, rows):
            changes += list(bands[row].subgridspec(1, across).subplots(sharey=True, squeeze=False)[0])
        index = self.curves.depth
        depth = np.arange(len(self.curves)) if index is None else index.values
        for axes, (curve, (_, unit, label)) in zip(logs, _PROPERTIES.items(), strict=False):
            for number, name in enumerate(self._names):
                axes.plot(
                    self.curves[f"{curve}_{_curve_suffix(name)}"].values,
                    depth,
                    f"C{number}",
                    lw=0.7,
                    label=name,
                )
            axes.plot(
                self.curves[f"{curve}_{_IN_PLACE}"].values, depth, color="black", lw=0.7, label="in place"
            )
            axes.set_xlabel(f"{label} [{unit}]")
            axes.locator_params(axis="x", nbins=5)
        for axes, name in zip(changes, self._names, strict=False):
            for effect, colour in _EFFECTS.items():
                change = np.where(
                    self._shown, self.curves[f"DVP_{_curve_suffix(name)}_{effect}"].values, np.nan
                )
                if effect != "both" and not np.nansum(np.abs(change)):
                    change = np.full(len(change), np.nan)  # the scenario does not have this effect
                axes.plot(change, depth, color=colour, lw=0.6 if effect == "both" else 1.6, label=effect)
            axes.set(xlabel="Change in Vp [%]", title=name)
            axes.axvline(0, color="0.8", lw=0.6, zorder=0)
            axes.sharex(changes[0])
        changes[0].autoscale(axis="x")
        figure.legend(handles=logs[0].lines, loc="outside upper center", ncols=6, frameon=False)
        figure.legend(handles=changes[0].lines[:3], loc="outside lower center", ncols=3, frameon=False)
        top, base = depth[self._shown].min(), depth[self._shown].max()
        margin = 0.03 * (base - top) or 1
        for axes in (logs[0], *changes[::across]):
            axes.set_ylabel("Sample" if index is None else f"Depth [{index.unit}]")
            axes.set_ylim(base + margin, top - margin)
        for axes in changes[len(self._names) :]:
            axes.remove()
        for zone, level in self._tops.items():
            for axes in figure.axes:
                axes.axhline(level, color="0.6", lw=0.6, zorder=0)
            corner = (1.02, max(level, top))
            logs[-1].annotate(zone, corner, xycoords=("axes fraction", "data"), va="top", size="small")
        return None

    def _draw_bars(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 1.8 + 0.7 * len(self._names))
        grid = figure.subplots(1, len(_PROPERTIES), sharey=True)
        for axes, (curve, (_, _, label)) in zip(grid, _PROPERTIES.items(), strict=True):
            for place, (effect, colour) in enumerate(_EFFECTS.items(), -1):
                changes = self.zones[f"D{curve}"].values[self.zones["EFFECT"].values == effect]
                axes.barh(np.arange(len(changes)) + 0.27 * place, changes, 0.25, color=colour, label=effect)
            axes.set_xlabel(f"{label} [% change]")
        grid[0].set_yticks(range(len(self._names)), self._names)
        grid[0].invert_yaxis()
        figure.legend(
            *grid[0].get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False
        )


def _measured_logs(rock: pk.Rock, rows: int) -> pk.Array:
    """The logs that a rock was built from, which hold values even where no frame explains them."""
    if rock.frame != "frame_from_logs":
        return np.full((len(_PROPERTIES), rows), np.nan)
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
    keys = [_curve_suffix(case.name) for case in scenarios]
    if not keys or len(set(keys)) < len(keys):
        raise pk.PetrokitError(
            "Give one or more scenarios, with names that differ in their letters or digits."
        )
    states = []
    for case in scenarios:
        filled, pressed = _with_new_fluid(rock, case), _with_pressure_change(rock, case)
        states.append((filled, pressed, pressed if filled is rock else _with_pressure_change(filled, case)))
    rows = broadcast_logs(np.empty(1), *(both.vp.magnitude for *_, both in states))[0].size

    def logs(state: pk.Rock) -> pk.Array:
        return np.array(
            [np.broadcast_to(getattr(state, n).m_as(u), rows) for n, u, _ in _PROPERTIES.values()]
        )

    before = logs(rock)
    picked = selected_samples(where, rows)
    shown = picked & ~np.isnan(before[0])
    if not shown.any():
        raise pk.PetrokitError(
            "No sample is left to substitute. Check where= and the nulls of the rock's logs."
        )
    depth, zones, thickness = _depths_and_zones(rock, well, rows)
    zones = {name: mask for name, mask in zones.items() if np.any(mask & shown)}
    units = {name: unit for name, (_, unit, _) in _PROPERTIES.items()}
    before = np.where(np.isnan(before), _measured_logs(rock, rows), before)
    curves: dict[str, Any] = {
        f"{n}_{_IN_PLACE}": pk.Q(log, u) for (n, u), log in zip(units.items(), before, strict=True)
    }
    lines: dict[str, list[tuple[Any, ...]]] = {zone: [] for zone in (*zones, ALL)}
    for case, key, effects in zip(scenarios, keys, states, strict=True):
        afters = np.where(picked, [logs(state) for state in effects], before)
        changes = np.where(afters == before, 0, 100 * (afters / before - 1))
        for (name, (_, unit, label)), log in zip(_PROPERTIES.items(), afters[-1], strict=True):
            about = f"{label} in scenario {_description(case)}"
            curves[f"{name}_{key}"] = pk.Curve(f"{name}_{key}", log, unit, description=about)
        counted = picked & np.isfinite(changes).all(axis=(0, 1))
        for effect, change in zip(_EFFECTS, changes, strict=True):
            curves |= {
                f"D{n}_{key}_{effect.upper()}": pk.Q(c, "%") for n, c in zip(units, change, strict=True)
            }
            for zone, mask in {**zones, ALL: counted}.items():
                weights = thickness[mask & counted]
                means = change[:, mask & counted] @ weights / weights.sum()
                lines[zone].append((zone, case.name, effect, len(weights), *means))
    columns = [
        list(column) for column in zip(*(line for part in lines.values() for line in part), strict=True)
    ]
    summary: dict[str, Any] = dict(zip(("ZONE", "SCENARIO", "EFFECT", "N"), columns, strict=False))
    summary |= {f"D{name}": pk.Q(column, "%") for name, column in zip(units, columns[4:], strict=True)}
    return Substitution(
        zones=pk.Table(summary),
        curves=pk.Table(curves, depth),
        names=tuple(case.name for case in scenarios),
        shown=shown,
        tops={} if depth is None else {zone: depth.values[mask].min() for zone, mask in zones.items()},
    )
