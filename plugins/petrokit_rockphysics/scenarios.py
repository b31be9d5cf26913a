"""Named changes of fluid and pore pressure, and the rock after each."""

import re
from typing import Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.log_arrays import broadcast_logs, selected_samples

_GAUGES = {"barg": "bar", "psig": "psi"}  # a change has no atmosphere to add
# The curve's name: the Rock's property, its unit, and its label in a picture.
PROPERTIES = {
    "VP": ("vp", "m/s", "Vp"),
    "VS": ("vs", "m/s", "Vs"),
    "RHOB": ("density", "g/cm3", "Density"),
    "IP": ("p_impedance", "Mrayl", "P impedance"),
}
IN_PLACE = "IN_PLACE"  # never plain VP, which would replace the measured log when added to the well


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
    if not curve_suffix(name):
        raise pk.PetrokitError("A scenario needs a name with a letter or digit in it, such as 'gas'.")
    if curve_suffix(name) == IN_PLACE or re.fullmatch(r"\d", curve_suffix(name)):
        raise pk.PetrokitError(
            f"A scenario cannot be named '{name}': VP_{curve_suffix(name)} would pass for the unchanged "
            "log. Name it for what changes, such as 'gas'."
        )
    change = pk.Q(0) if pore_pressure_change is None else pore_pressure_change
    if not change.unit and np.any(change.magnitude):
        raise pk.UnitError("pore_pressure_change needs its unit: pk.Q('10 MPa'), or 10 [MPa] in a script.")
    return Scenario(
        name, fluid, pk.Q(change.magnitude, _GAUGES.get(change.unit, change.unit or "MPa")).to("MPa")
    )


def curve_suffix(name: str) -> str:
    """A scenario's name as it ends a mnemonic: GAS_CAP for 'gas cap'."""
    return re.sub(r"\W+", "_", name).strip("_").upper()


def description(case: Scenario) -> str:
    parts = [case.name, *([f"with {case.fluid.name}"] if case.fluid else [])]
    change = case.pore_pressure_change.m_as("MPa")
    if np.any(change):
        parts.append("pore pressure changed" if np.ndim(change) else f"pore pressure {change:+.4g} MPa")
    return ", ".join(parts)


def with_pressure_change(rock: pk.Rock, case: Scenario) -> pk.Rock:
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


def confined(case: Scenario, rock: pk.Rock, where: pk.Array | None) -> Scenario:
    """With no change of pressure outside `where`, since shallow rock could not bear a reservoir's."""
    if where is None or not np.ndim(rock.vp.magnitude):
        return case
    change, _ = broadcast_logs(case.pore_pressure_change.m_as("MPa"), rock.vp.magnitude)
    change = np.where(selected_samples(where, len(change)), change, 0)
    return attrs.evolve(case, pore_pressure_change=pk.Q(change, "MPa"))


def with_new_fluid(rock: pk.Rock, case: Scenario) -> pk.Rock:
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
    return with_pressure_change(with_new_fluid(rock, scenario), scenario)
