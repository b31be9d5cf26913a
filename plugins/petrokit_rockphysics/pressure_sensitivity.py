"""How a dry frame stiffens with effective pressure, by MacBeth's law."""

from typing import TYPE_CHECKING, Annotated, Any

import attrs
import numpy as np

import petrokit as pk
from petrokit_rockphysics.arguments import Modulus, Pressure, to_six_digits
from petrokit_rockphysics.log_arrays import broadcast_logs
from petrokit_rockphysics.minerals import Material, material

if TYPE_CHECKING:
    from matplotlib.figure import Figure


# The start and the bounds of a fit.
E_SEARCH, PC_SEARCH = (0.8, 0.0, 10.0), (10.0, 1.0, 60.0)
COEFFICIENTS = {"e_bulk": "", "pc_bulk": "MPa", "e_shear": "", "pc_shear": "MPa"}
MODULI = ("bulk", "shear")


def macbeth_factor(pressure: Any, e: Any, pc: Any) -> pk.Array:
    """The dry frame's share of its stiffness at high pressure."""
    return np.asarray(1 / (1 + e * np.exp(-pressure / pc)))


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Sensitivity(pk.Result):
    """MacBeth's E and Pc for each modulus. `unfixed` names those that their data could not fix."""

    e_bulk: float
    pc_bulk: Annotated[pk.Quantity, "MPa"]
    e_shear: float
    pc_shear: Annotated[pk.Quantity, "MPa"]
    e_bulk_error: float | None = None
    pc_bulk_error: Annotated[pk.Quantity, "MPa"] | None = None
    e_shear_error: float | None = None
    pc_shear_error: Annotated[pk.Quantity, "MPa"] | None = None
    unfixed: str = ""

    def recipe(self) -> pk.Recipe:
        coefficients = {name: to_six_digits(getattr(self, name)) for name in COEFFICIENTS}
        return pk.Recipe("sensitivity_macbeth", **coefficients, unfixed=self.unfixed or None)

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 3.8)
        pressure = np.linspace(0, 60, 121)
        for axes, modulus in zip(figure.subplots(1, 2, sharey=True), MODULI, strict=True):
            e, pc = coefficients_of(self, modulus)
            label = f"E {e:.3g}, Pc {pc:.3g} MPa"
            axes.plot(
                pressure, stiffness_factor(self, modulus, pressure), color="C1", lw=2, label=label, zorder=3
            )
            axes.set(xlabel="Effective pressure [MPa]", title=f"Dry {modulus} modulus", xlim=(0, 60))
            axes.legend(loc="lower right")
        figure.axes[0].set_ylabel("Share of the modulus at high pressure")


def coefficients_of(sensitivity: Sensitivity, modulus: str) -> tuple[float, float]:
    """E, and Pc in MPa, of the 'bulk' or the 'shear' modulus."""
    return getattr(sensitivity, f"e_{modulus}"), getattr(sensitivity, f"pc_{modulus}").m_as("MPa")


def stiffness_factor(sensitivity: Sensitivity, modulus: str, pressure: Any) -> pk.Array:
    """`macbeth_factor` with the coefficients of the 'bulk' or the 'shear' modulus."""
    return macbeth_factor(pressure, *coefficients_of(sensitivity, modulus))


def sensitivity_fields(values: dict[str, float], errors: dict[str, float]) -> dict[str, Any]:
    """The fields of a Sensitivity, from plain numbers."""
    return {
        name + suffix: pk.Q(numbers[name], unit) if unit else float(numbers[name])
        for suffix, numbers in (("", values), ("_error", errors))
        for name, unit in COEFFICIENTS.items()
    }


Softening = Annotated[float, pk.valid(0)]
Closing = Annotated[float, "MPa", pk.valid(1e-3)]


@pk.model(on=pk.Rock)
def sensitivity_macbeth(
    e_bulk: Softening, pc_bulk: Closing, e_shear: Softening, pc_shear: Closing, *, unfixed: str = ""
) -> Sensitivity:
    """A frame's sensitivity to effective pressure, from known coefficients.

    M = M∞/(1 + E exp(-Pe/Pc)) for each modulus. Where a paper gives S, the share lost at zero pressure, E =
    S/(1 - S). A saved fit lists in `unfixed` what its data could not fix, and every use repeats that doubt.

    Range: elastic changes in sandstone, with no compaction or fracturing.
    Source: MacBeth (2004).

    >>> pk.models.sensitivity_macbeth(1.1, pk.Q("9 MPa"), 1.2, pk.Q("8 MPa")).pc_shear
    <8 MPa>
    """
    return Sensitivity(
        e_bulk=e_bulk,
        pc_bulk=pk.Q(pc_bulk, "MPa"),
        e_shear=e_shear,
        pc_shear=pk.Q(pc_shear, "MPa"),
        unfixed=unfixed,
    )


@pk.model
def modulus_macbeth(
    effective_pressure: Pressure,
    limit: Modulus,
    e: Annotated[pk.Array, "", pk.valid(0)],
    pc: Annotated[pk.Array, "MPa", pk.valid(1e-3)],
) -> Annotated[pk.Array, "GPa"]:
    """A dry modulus at an effective pressure, from its `limit` at high pressure.

    M = M∞/(1 + E exp(-Pe/Pc)).

    Range: elastic changes in sandstone, with no compaction or fracturing.
    Source: MacBeth (2004).

    >>> pk.models.modulus_macbeth(pk.Q("20 MPa"), pk.Q("16 GPa"), 1.1, pk.Q("9 MPa"))
    <14.2959 GPa>
    """
    return limit * macbeth_factor(effective_pressure, e, pc)


@pk.model(on=pk.Rock)
def frame_macbeth(rock: pk.Rock, effective_pressure: Pressure, sensitivity: Sensitivity) -> Material:
    """A rock's dry frame, taken from its own effective pressure to another; the default model of `Rock.at`.

    Each modulus is scaled by (1 + E exp(-P1/Pc))/(1 + E exp(-P2/Pc)), with its own E and Pc.

    Range: elastic changes in sandstone. Porosity does not change, and K does not pass the mineral's.
    Source: MacBeth (2004).

    >>> water = pk.Fluid.fixed(density=pk.Q("1 g/cm3"), bulk_modulus=pk.Q("2.25 GPa"))
    >>> rock = pk.Rock("quartz", 0.2, water, effective_pressure=pk.Q("20 MPa"))
    >>> sensitivity = pk.models.sensitivity_macbeth(1.1, pk.Q("9 MPa"), 1.2, pk.Q("8 MPa"))
    >>> pk.models.frame_macbeth(rock, pk.Q("10 MPa"), sensitivity).bulk_modulus.round(2)
    <15.2 GPa>
    """
    if rock.effective_pressure is None:
        raise pk.PetrokitError("The rock has no pressure to start from. Make it with effective_pressure=.")
    if sensitivity.unfixed:
        pk.warn(
            f"The pressure effect rests on coefficients that the data did not fix ({sensitivity.unfixed}), "
            "so it is a guess. Take them from laboratory plugs with fit_macbeth."
        )
    before, after = broadcast_logs(rock.effective_pressure.m_as("MPa"), effective_pressure)
    bulk, shear = (
        stiffness_factor(sensitivity, m, after) / stiffness_factor(sensitivity, m, before) for m in MODULI
    )
    density = rock.density.m_as("g/cm3") - rock.porosity.m_as("v/v") * rock.fluid.density.m_as("g/cm3")
    dry_bulk, dry_shear = rock.dry_bulk_modulus.m_as("GPa"), rock.dry_shear_modulus.m_as("GPa")
    # Closing its cracks cannot make a frame stiffer than its own mineral.
    dry_bulk = np.minimum(dry_bulk * bulk, rock.mineral_bulk_modulus.m_as("GPa"))
    return material("dry frame", dry_bulk, dry_shear * shear, density)
