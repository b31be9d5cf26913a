"""The samples of a well's logs that a calibration is fitted to."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.calibration import least_squares
from petrokit_rockphysics.calibration.sand_shale_model import minerals_and_frame
from petrokit_rockphysics.elasticity import velocities_from_moduli
from petrokit_rockphysics.gassmann import gassmann_dry, gassmann_saturated, impossible_frame
from petrokit_rockphysics.log_arrays import broadcast_logs, group_labels, selected_samples

FEWEST_SAMPLES = 20
_MOST_FACIES = 30


@attrs.frozen(eq=False, kw_only=True)
class Samples:
    """The rows of a log that a fit uses. `rows` says where they lie among its `length` depths."""

    rows: least_squares.Rows
    length: int
    depth: pk.Curve | None
    names: list[str]
    facies: least_squares.Rows
    moduli: pk.Array  # bulk and shear, as measured
    density: pk.Array
    porosity: pk.Array
    vsh: pk.Array
    fluid_modulus: pk.Array
    pressure: pk.Array | None = None  # effective

    def predict(self, values: Mapping[str, Any]) -> pk.Array:
        """The bulk and shear modulus of the model, given each parameter's value at each sample."""
        mineral, bulk, shear = minerals_and_frame(values, self.porosity, self.vsh, self.pressure)
        return np.array([gassmann_saturated(bulk, mineral, self.fluid_modulus, self.porosity), shear])

    def at_samples(self, estimates: Mapping[str, least_squares.Estimate]) -> dict[str, pk.Array]:
        """Each parameter's value at each sample, from its value in each facies."""
        return {name: found.values[self.facies] for name, found in estimates.items()}

    def measured_frame(self, mineral: pk.Array) -> pk.Array:
        """The dry bulk modulus that explains the logs with this mineral; null where none does."""
        dry = gassmann_dry(self.moduli[0], mineral, self.fluid_modulus, self.porosity)
        return np.where(impossible_frame(dry, mineral, self.porosity), np.nan, dry)

    def velocities(self, moduli: pk.Array) -> tuple[pk.Array, pk.Array]:
        return velocities_from_moduli(moduli[0], moduli[1], self.density)

    def subset(self, kept: Any) -> "Samples":
        logs = ("rows", "facies", "moduli", "density", "porosity", "vsh", "fluid_modulus", "pressure")
        changes = {name: log[..., kept] for name in logs if (log := getattr(self, name)) is not None}
        return attrs.evolve(self, **changes)

    def curve(self, name: str, values: pk.Array, unit: str) -> pk.Curve:
        """Values at these samples as a curve of the whole log, null elsewhere."""
        padded = np.full(self.length, np.nan)
        padded[self.rows] = values
        return pk.Curve(name, padded, unit, depth=self.depth)


def _facies_order(name: str) -> tuple[int, str]:
    """Names by the alphabet, and then codes by their value, so that 10 follows 9."""
    return len(name) if name.isdigit() else 0, name


def usable_samples(
    vp: pk.Curve, logs: Sequence[pk.Array], fluid: pk.Fluid, by: pk.Curve | None, where: pk.Array | None
) -> Samples:
    """Those picked by `where` that have a fluid, a facies, Vp and all of `logs`: Vs, RHOB, porosity, Vsh."""
    speed, vs, rhob, porosity, vsh, stiffness = broadcast_logs(
        vp.values, *logs, fluid.bulk_modulus.m_as("GPa")
    )
    for name, log in {"Vp": speed, "density": rhob, "porosity": porosity, "shale volume": vsh}.items():
        if np.isnan(log).all():
            raise pk.PetrokitError(
                f"calibrate_gassmann has no {name}: it is null throughout. Check that the well has this log, "
                "and name it if its mnemonic is unusual."
            )
    facies = group_labels(by, len(vp))
    usable = selected_samples(where, len(vp)) & (facies != "") & (vs > 0)
    usable &= np.isfinite(speed + rhob + porosity + vsh + stiffness)
    elastic = pk.models.elastic_from_velocities(
        pk.Q(np.where(usable, speed, np.nan), "m/s"), pk.Q(vs, "m/s"), rhob
    )
    moduli = np.array([elastic.bulk_modulus.m_as("GPa"), elastic.shear_modulus.m_as("GPa")])
    usable &= np.isfinite(moduli[0])
    counts = Counter(facies[usable])
    if len(counts) > _MOST_FACIES:
        raise pk.PetrokitError(
            f"by= has {len(counts):,} different values. Give a curve of a few facies codes."
        )
    names = sorted((name for name in counts if counts[name] >= FEWEST_SAMPLES), key=_facies_order)
    if not names:
        raise pk.PetrokitError(
            f"calibrate_gassmann needs {FEWEST_SAMPLES} samples of a facies with Vp, Vs, density, porosity, "
            f"Vsh and fluid, but has {max(counts.values(), default=0)}. Check where= and the logs' nulls."
        )
    if few := [name for name in counts if name not in names]:
        pk.warn(f"calibrate_gassmann left out facies with under {FEWEST_SAMPLES} samples: {', '.join(few)}.")
    index = np.select([facies == name for name in names], range(len(names)), -1)
    return Samples(
        rows=np.arange(len(vp)),
        length=len(vp),
        depth=vp.depth,
        names=names,
        facies=index,
        moduli=moduli,
        density=rhob,
        porosity=porosity,
        vsh=vsh,
        fluid_modulus=stiffness,
    ).subset(usable & (index >= 0))
