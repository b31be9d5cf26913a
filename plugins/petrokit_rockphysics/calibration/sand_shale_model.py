"""The sand-shale model that is calibrated: its equations, its saved form, and its rock in any well."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import DensityLog, Porosity, Pressure, ShaleVolume, to_six_digits
from petrokit_rockphysics.dry_frames import dry_density, nur_factor
from petrokit_rockphysics.log_arrays import ALL, broadcast_logs, counted, group_labels, zone_curve
from petrokit_rockphysics.minerals import material
from petrokit_rockphysics.mixing_laws import hill, voigt
from petrokit_rockphysics.pressure_sensitivity import COEFFICIENTS, MODULI, Sensitivity, macbeth_factor

# The parameters that each facies has, with their units.
FACIES_PARAMETERS = {
    "sand_bulk_modulus": "GPa",
    "sand_shear_modulus": "GPa",
    "shale_bulk_modulus": "GPa",
    "shale_shear_modulus": "GPa",
    "sand_critical_porosity": "v/v",
    "shale_critical_porosity": "v/v",
}
# Nur's frame is as stiff as its mineral at zero porosity. That of a soft sand is not, and has these instead.
SAND_FRAME = {"sand_frame_bulk_modulus": "GPa", "sand_frame_shear_modulus": "GPa"}
OFFSETS = ("bulk_offset", "shear_offset")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Calibration(pk.Result):
    """The moduli and critical porosities of each facies. `unfixed` names those the logs could not fix."""

    facies: pk.Table
    unfixed: str
    _by_zone: bool
    sensitivity: Sensitivity | None = None
    bulk_offset: Annotated[pk.Quantity, "GPa"] | None = None
    shear_offset: Annotated[pk.Quantity, "GPa"] | None = None

    def recipe(self) -> pk.Recipe:
        return pk.Recipe(
            "rock_calibration",
            facies=list(self.facies["FACIES"].values),
            **{name: to_six_digits(self.facies[name].quantity) for name in _parameters_in(self.facies)},
            by_zone=self._by_zone or None,
            sensitivity=None if self.sensitivity is None else self.sensitivity.recipe(),
            **{name: to_six_digits(getattr(self, name)) for name in OFFSETS},
            unfixed=self.unfixed or None,
        )


def facies_table(names: Sequence[str], values: Mapping[str, Any]) -> pk.Table:
    """A row for each facies. The sand's frame has columns only if `values` has it."""
    units = FACIES_PARAMETERS | SAND_FRAME
    columns = {name.upper(): pk.Q(values[name], unit) for name, unit in units.items() if name in values}
    return pk.Table({"FACIES": list(names), **columns})


def _parameters_in(facies: pk.Table) -> list[str]:
    return [name for name in FACIES_PARAMETERS | SAND_FRAME if name in facies.columns]


def minerals_and_frame(
    values: Mapping[str, Any], porosity: pk.Array, vsh: pk.Array, pressure: pk.Array | None
) -> tuple[pk.Array, pk.Array, pk.Array]:
    """The mineral bulk modulus (Hill), and the dry moduli (Nur, and MacBeth if there is a pressure)."""
    shares = (1 - vsh, vsh)
    critical = voigt([values["sand_critical_porosity"], values["shale_critical_porosity"]], shares)
    solid, dry = [], []
    for name in MODULI:
        sand, shale = values[f"sand_{name}_modulus"], values[f"shale_{name}_modulus"]
        solid.append(hill([sand, shale], shares))
        sand_frame = values.get(f"sand_frame_{name}_modulus")
        at_zero_porosity = solid[-1] if sand_frame is None else hill([sand_frame, shale], shares)
        frame = at_zero_porosity * nur_factor(porosity, critical) + values.get(f"{name}_offset", 0)
        if pressure is not None:
            frame = frame * macbeth_factor(pressure, values[f"e_{name}"], values[f"pc_{name}"])
        dry.append(np.clip(frame, 0, solid[-1]))
    return solid[0], dry[0], dry[1]


Moduli = Sequence[Annotated[float, "GPa", pk.valid(1e-3)]]
Porosities = Sequence[Annotated[float, "v/v", pk.valid(0.01, 1)]]


@pk.model
def rock_calibration(
    facies: Sequence[str],
    sand_bulk_modulus: Moduli,
    sand_shear_modulus: Moduli,
    shale_bulk_modulus: Moduli,
    shale_shear_modulus: Moduli,
    sand_critical_porosity: Porosities,
    shale_critical_porosity: Porosities,
    *,
    by_zone: bool = False,
    sensitivity: Sensitivity | None = None,
    bulk_offset: Annotated[float, "GPa"] | None = None,
    shear_offset: Annotated[float, "GPa"] | None = None,
    unfixed: str = "",
    sand_frame_bulk_modulus: Moduli = (),
    sand_frame_shear_modulus: Moduli = (),
) -> Calibration:
    """A calibration from known values, one for each facies; the form in which one is saved.

    Mdry = (Hill(sand, shale) (1 - φ/φc) + offset)/(1 + E exp(-Pe/Pc)), where the divisor needs a
    `sensitivity`. The `sand_frame` moduli, if given, replace the sand's there, but not in Gassmann's
    equation. A single facies called 'ALL' applies to every sample. With `by_zone`, the facies are the names
    of zones.

    Range: rock like that of the well in which it was fitted.
    Source: Ceschim (2008).

    >>> moduli = [pk.Q(value, "GPa") for value in (37, 30, 15, 6)]
    >>> pk.models.rock_calibration("ALL", *moduli, 0.4, 0.6).facies["SAND_BULK_MODULUS"].quantity
    <[37.] GPa>
    """
    moduli = (sand_bulk_modulus, sand_shear_modulus, shale_bulk_modulus, shale_shear_modulus)
    values = dict(
        zip(FACIES_PARAMETERS, (*moduli, sand_critical_porosity, shale_critical_porosity), strict=True)
    )
    frames = zip(SAND_FRAME, (sand_frame_bulk_modulus, sand_frame_shear_modulus), strict=True)
    values |= {name: column for name, column in frames if column}
    if not facies or len(set(facies)) < len(facies):
        raise pk.PetrokitError("rock_calibration needs one or more facies, each named once.")
    for name, column in values.items():
        if len(column) != len(facies):
            raise pk.PetrokitError(
                f"{name} needs one value for each of {len(facies)} facies, not {len(column)}."
            )
    return Calibration(
        facies=facies_table(facies, values),
        unfixed=unfixed,
        by_zone=by_zone,
        sensitivity=sensitivity,
        bulk_offset=None if bulk_offset is None else pk.Q(bulk_offset, "GPa"),
        shear_offset=None if shear_offset is None else pk.Q(shear_offset, "GPa"),
    )


def values_by_sample(
    calibration: Calibration, by: pk.Curve | None, rows: int, depth: pk.Curve | None, well: pk.Well | None
) -> dict[str, Any]:
    """Each parameter's value at each sample, by the sample's facies or zone."""
    if calibration._by_zone and by is None:
        by = zone_curve(well, depth, rows)
    names = list(calibration.facies["FACIES"].values)
    if by is None and len(names) > 1:
        raise pk.PetrokitError(
            f"The calibration is by facies ({', '.join(names)}). Give by=, the facies curve."
        )
    facies = np.full(rows, names[0], dtype=object) if by is None or names == [ALL] else group_labels(by, rows)
    index = np.select([facies == name for name in names], range(len(names)), -1)
    if strangers := sorted(set(facies[index < 0]) - {""}):
        fault = f"The calibration has no facies {', '.join(strangers[:10])}; it has {', '.join(names)}"
        if np.all(index < 0):
            raise pk.PetrokitError(f"{fault}. Give by= a curve with the same codes.")
        pk.warn(f"{fault}. {counted(int(np.sum((index < 0) & (facies != ''))))} are null.")
    table = calibration.facies
    values = {name: np.r_[table[name].values, np.nan][index] for name in _parameters_in(table)}
    for name in OFFSETS:
        values[name] = 0 if (offset := getattr(calibration, name)) is None else offset.m_as("GPa")
    if calibration.sensitivity is not None:
        values |= {n: pk.Q(getattr(calibration.sensitivity, n)).m_as(u) for n, u in COEFFICIENTS.items()}
    return values


@pk.model
def rock_from_calibration(
    calibration: Calibration,
    rhob: DensityLog,
    porosity: Porosity,
    vsh: ShaleVolume,
    fluid: pk.Fluid,
    *,
    by: pk.Curve | None = None,
    effective_pressure: Pressure | None = None,
    well: pk.Well | None = None,
) -> pk.Rock:
    """The rock that a calibration predicts, in its own well or in one with no sonic or shear log.

    The frame is that of `rock_calibration`, filled by Gassmann's equation with `fluid`, which is the fluid in
    place when `rhob` was logged. A calibration of pressure needs `effective_pressure`.

    Range: the facies, porosities and shale volumes of the calibration. Other facies are null, and counted.
    Source: Ceschim (2008).

    >>> calibration = pk.models.rock_calibration("ALL", *[pk.Q(m, "GPa") for m in (37, 30, 15, 6)], 0.4, 0.6)
    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.8 GPa"))
    >>> pk.models.rock_from_calibration(calibration, [2.32], 0.2, 0, water).shear_modulus
    <[15.] GPa>
    """
    rock = calibrated_rock(calibration, rhob, porosity, vsh, fluid, by, effective_pressure, well)
    warn_of_unfixed(calibration)
    if loose := int(np.sum(rock.dry_shear_modulus.magnitude == 0)):
        pk.warn(
            f"Porosity is above the critical porosity at {counted(loose)}: a suspension, in which Vs is 0."
        )
    return rock


def warn_of_unfixed(calibration: Calibration) -> None:
    if calibration.unfixed:
        pk.warn(
            f"The rock rests on values that the logs did not fix ({calibration.unfixed}), so a change of "
            "fluid may be wrong even in sign. Hold them in the calibration, or use rock_from_logs "
            "where Vp and Vs are measured."
        )


def calibrated_rock(
    calibration: Calibration,
    rhob: pk.Curve,
    porosity: pk.Array,
    vsh: pk.Array,
    fluid: pk.Fluid,
    by: pk.Curve | None,
    effective_pressure: pk.Array | None,
    well: pk.Well | None,
) -> pk.Rock:
    """`rock_from_calibration`, without the warnings that matter only where the rock is used."""
    if calibration.sensitivity is not None and effective_pressure is None:
        raise pk.PetrokitError("This calibration depends on pressure. Give effective_pressure=.")
    density, porosity, vsh, pressure = broadcast_logs(
        rhob.values, porosity, vsh, np.nan if effective_pressure is None else effective_pressure
    )
    values = values_by_sample(calibration, by, len(density), rhob.depth, well)
    _, bulk, shear = minerals_and_frame(values, porosity, vsh, pressure if calibration.sensitivity else None)
    dry = dry_density(density, porosity, fluid)
    sand, shale = (
        material(name, values[f"{name}_bulk_modulus"], values[f"{name}_shear_modulus"], dry / (1 - porosity))
        for name in ("sand", "shale")
    )
    return pk.Rock(
        {sand: "rest", shale: vsh},
        pk.Curve("porosity", porosity, "v/v", depth=rhob.depth),
        fluid,
        effective_pressure=None if effective_pressure is None else pk.Q(pressure, "MPa"),
        sensitivity=calibration.sensitivity,
        frame="frame_fixed",
        dry_bulk_modulus=pk.Q(bulk, "GPa"),
        dry_shear_modulus=pk.Q(shear, "GPa"),
        dry_density=pk.Q(dry, "g/cm3"),
    )
