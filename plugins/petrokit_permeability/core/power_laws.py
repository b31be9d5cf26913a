"""The three power laws that core can calibrate, and a calibrated one applied to any well."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

import attrs
import numpy as np

import petrokit as pk
from petrokit_permeability.arguments import BviFloor
from petrokit_permeability.nmr.bins import bin_times, log_mean, share_below, volume_between
from petrokit_permeability.nmr.volumes import NmrVolumes
from petrokit_permeability.permeability_equations import perm_sdr, perm_timur, perm_timur_coates
from petrokit_permeability.plug_matching import require_same_rows

LawName = Literal["timur_coates", "sdr", "timur"]
FractionLog = Annotated[pk.Curve, "v/v"]
Logs = dict[str, pk.Array]

DEFAULTS: dict[LawName, tuple[float, float, float]] = {
    "timur_coates": (1e4, 4, 2),
    "sdr": (4, 4, 2),
    "timur": (0.136, 4.4, 2),
}
NEEDS: dict[LawName, tuple[str, ...]] = {
    "timur_coates": ("porosity", "ffi", "bvi"),
    "sdr": ("porosity", "t2lm"),
    "timur": ("porosity", "swi"),
}
_MODELS: dict[LawName, Callable[..., pk.Quantity]] = {
    "timur_coates": perm_timur_coates,
    "sdr": perm_sdr,
    "timur": perm_timur,
}
NAMES: dict[LawName, str] = {"timur_coates": "Timur-Coates", "sdr": "SDR", "timur": "Timur, in percent"}
_LAST_TERMS: dict[LawName, str] = {"timur_coates": "(FFI/BVI)", "sdr": "T2LM", "timur": "/ Swi"}


def equation(model: LawName, a: float, b: float, c: float) -> str:
    rounded = float(f"{a:.3g}")  # 14400, not 1.44e+04
    return f"k = {rounded:g} φ^{b:.3g} {_LAST_TERMS[model]}^{c:.3g}"


def logs_of_volumes(volumes: NmrVolumes) -> dict[str, pk.Curve]:
    return given_logs(porosity=volumes.porosity, ffi=volumes.ffi, bvi=volumes.bfv, t2lm=volumes.t2lm)


def given_logs(**logs: pk.Curve | None) -> dict[str, pk.Curve]:
    given = {name: curve for name, curve in logs.items() if curve is not None}
    if "distribution" in given and given.keys() & {"ffi", "bvi"}:
        raise pk.PetrokitError("Give either distribution=, or ffi= and bvi=, but not both.")
    for name, curve in given.items():
        if name != "distribution" and curve.values.ndim != 1:
            raise pk.PetrokitError(
                f"{curve.name} is an array curve. Give a T2 distribution as distribution=."
            )
    require_same_rows(*given.values())
    return given


def derived_logs(
    given: dict[str, pk.Curve], cutoff: float, clay_cutoff: float, bvi_floor: float | None
) -> Logs:
    """The given logs, and the others that follow from them. The floor reaches Timur's Swi too."""
    logs: Logs = {}
    if distribution := given.get("distribution"):
        t2 = bin_times(distribution)
        logs["bvi"] = volume_between(distribution, clay_cutoff, cutoff)
        logs["ffi"] = volume_between(distribution, cutoff, np.inf)
        logs["porosity"] = volume_between(distribution, clay_cutoff, np.inf)
        logs["t2lm"] = log_mean(distribution.values * (1 - share_below(t2, clay_cutoff)), t2)
    logs |= {name: curve.values for name, curve in given.items() if name != "distribution"}
    if bvi_floor and "bvi" in logs:
        logs["bvi"] = np.maximum(logs["bvi"], bvi_floor)
    if "swi" not in logs and logs.keys() >= {"bvi", "porosity"}:
        logs["swi"] = np.minimum(logs["bvi"] / logs["porosity"], 1)
    return logs


def require_logs(model: LawName, logs: Logs) -> None:
    if missing := [f"{name}=" for name in NEEDS[model] if name not in logs]:
        raise pk.PetrokitError(f"The {model} model needs {' and '.join(missing)}, or a T2 distribution=.")


def terms(model: LawName, logs: Logs) -> pk.Array:
    """A row a sample of what multiplies log10 a, b and c in log10 k. Null where a log has no logarithm."""
    logged = {name: np.log10(np.where(logs[name] > 0, logs[name], np.nan)) for name in NEEDS[model]}
    porosity = np.where(logged["porosity"] <= 0, logged["porosity"], np.nan)
    match model:
        case "timur_coates":
            columns = [porosity, logged["ffi"] - logged["bvi"]]
        case "sdr":
            columns = [porosity, logged["t2lm"]]
        case "timur":
            columns = [porosity + 2, -(logged["swi"] + 2)]  # in percent
    return np.column_stack([np.ones(len(porosity)), *columns])


def evaluate(model: LawName, logs: Logs, coefficients: tuple[float, ...], depth: pk.Curve | None) -> pk.Curve:
    require_logs(model, logs)
    return pk.Curve(
        "PERM", _MODELS[model](*(logs[name] for name in NEEDS[model]), *coefficients), depth=depth
    )


@attrs.frozen(eq=False, repr=False, kw_only=True, getstate_setstate=False)
class PermeabilityLaw(pk.Result):
    """A model with its coefficients, and the cut-offs and floor on bound fluid that it was made with."""

    model: LawName
    a: float
    b: float
    c: float
    cutoff: Annotated[pk.Quantity, "ms"] | None
    clay_cutoff: Annotated[pk.Quantity, "ms"] | None
    bvi_floor: Annotated[pk.Quantity, "v/v"] | None = None

    def recipe(self) -> pk.Recipe:
        limits = {"cutoff": self.cutoff, "clay_cutoff": self.clay_cutoff, "bvi_floor": self.bvi_floor}
        return pk.Recipe("perm_calibration", self.model, a=self.a, b=self.b, c=self.c, **limits)

    def __getstate__(self) -> dict[str, Any]:
        return attrs.asdict(self, recurse=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in {"bvi_floor": None, **state}.items():  # version 0.1 had no floor
            object.__setattr__(self, name, value)


@pk.model
def perm_calibration(
    model: LawName,
    a: float,
    b: float,
    c: float,
    *,
    cutoff: Annotated[float, "ms", pk.valid(0)] | None = None,
    clay_cutoff: Annotated[float, "ms", pk.valid(0)] | None = None,
    bvi_floor: BviFloor | None = None,
) -> PermeabilityLaw:
    """A permeability model with its coefficients: what a saved calibration holds.

    a, b and c are those of `perm_timur_coates`, `perm_sdr` or `perm_timur`.
    `perm_from_calibration` applies it.

    Range: a above zero.
    Source: those of the three models.

    >>> print(pk.models.perm_calibration("sdr", 1, 4, 2).recipe())
    perm_calibration('sdr', a = 1, b = 4, c = 2)
    """
    if not a > 0:
        raise pk.PetrokitError(f"a must be above zero, but is {a:g}.")
    high, low = (None if time is None else pk.Q(time, "ms") for time in (cutoff, clay_cutoff))
    floor = None if bvi_floor is None else pk.Q(bvi_floor, "v/v")
    return PermeabilityLaw(model=model, a=a, b=b, c=c, cutoff=high, clay_cutoff=low, bvi_floor=floor)


@pk.model
def perm_from_calibration(
    calibration: PermeabilityLaw,
    porosity: FractionLog | None = None,
    *,
    ffi: FractionLog | None = None,
    bvi: FractionLog | None = None,
    t2lm: Annotated[pk.Curve, "ms"] | None = None,
    swi: FractionLog | None = None,
    distribution: FractionLog | None = None,
    volumes: NmrVolumes | None = None,
    bvi_floor: BviFloor | None = None,
) -> Annotated[pk.Curve, "mD"]:
    """Permeability in any well, by a calibration from `calibrate_permeability` or a saved one.

    Give the logs in the form that the calibration had them. A `distribution` is divided at its cut-offs.
    `volumes`, from `nmr_volumes`, stands for all the logs. `bvi_floor` serves a calibration that has none.

    Range: rock like the core's, logged by a like tool.
    Source: those of the calibrated model.

    >>> law = pk.models.perm_calibration("sdr", 1, 4, 2)
    >>> pk.models.perm_from_calibration(law, [0.2], t2lm=[50]).values
    array([4.])
    """
    law = calibration
    given = given_logs(porosity=porosity, ffi=ffi, bvi=bvi, t2lm=t2lm, swi=swi, distribution=distribution)
    if volumes is not None:
        if given:
            raise pk.PetrokitError(f"Give either volumes=, or {next(iter(given))}=, but not both.")
        given = _logs_for_law(volumes, law)
    divides = law.model != "sdr" and not (law.model == "timur" and swi)
    if divides and "distribution" in given and law.cutoff is None:
        raise pk.PetrokitError(
            "This calibration was made on curves, so it has no T2 cut-off to divide a distribution at. "
            "Give the curves that it was made on, computed in the same way."
        )
    if divides and "bvi" in given and law.cutoff is not None and not _is_cut_alike(volumes, law):
        pk.warn(f"This calibration holds only if {given['bvi'].name} was cut off at {law.cutoff:.3g}.")
    clay_cutoff = 0 if law.clay_cutoff is None else law.clay_cutoff.m_as("ms")
    cutoff = np.inf if law.cutoff is None else law.cutoff.m_as("ms")
    floor = bvi_floor if law.bvi_floor is None else law.bvi_floor.m_as("v/v")
    if divides and floor is not None and bvi_floor is not None and not np.isclose(floor, bvi_floor):
        pk.warn(f"The calibration's own floor on bound fluid, {floor:g}, is used in place of {bvi_floor:g}.")
    logs = derived_logs(given, cutoff, clay_cutoff, floor)
    depth = next((curve.depth for curve in given.values() if curve.depth), None)
    return evaluate(law.model, logs, (law.a, law.b, law.c), depth)


def _is_cut_alike(volumes: NmrVolumes | None, law: PermeabilityLaw) -> bool:
    if volumes is None or volumes.cutoff is None or law.cutoff is None:
        return False
    return bool(np.isclose(volumes.cutoff.m_as("ms"), law.cutoff.m_as("ms")))


def _logs_for_law(volumes: NmrVolumes, law: PermeabilityLaw) -> dict[str, pk.Curve]:
    """The volumes as they stand, or their distribution if the law needs it divided in another way."""
    needs_dividing = law.clay_cutoff is not None or (
        law.cutoff is not None and not _is_cut_alike(volumes, law)
    )
    if needs_dividing and volumes.distribution is not None:
        return {"distribution": volumes.distribution}
    if law.clay_cutoff is not None:
        pk.warn(
            f"This calibration holds only if the porosity leaves out what is below {law.clay_cutoff:.3g}."
        )
    return logs_of_volumes(volumes)
