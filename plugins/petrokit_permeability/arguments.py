"""Argument types, and small checks that the modules share."""

from typing import TYPE_CHECKING, Annotated, Literal

import numpy as np
import numpy.typing as npt

import petrokit as pk

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Flags = npt.NDArray[np.bool_]

Porosity = Annotated[pk.Array, "v/v", pk.curve("PHIE"), pk.valid(0, 1)]
NmrPorosity = Annotated[pk.Array, "v/v", pk.curve("PHI_NMR"), pk.valid(0, 1)]
Swi = Annotated[pk.Array, "v/v", pk.curve("SWI"), pk.valid(0, 1)]
Fraction = Annotated[pk.Array, "v/v", pk.valid(0, 1)]
Number = Annotated[pk.Array | float, ""]
Coefficient = Annotated[pk.Array | float, "", pk.valid(0)]
Time = Annotated[pk.Array, "ms", pk.valid(0)]
Cutoff = Annotated[pk.Array | float, "ms", pk.valid(0)]
Permeability = Annotated[pk.Array, "mD"]
Distribution = Annotated[pk.Curve, "v/v", pk.curve("T2DIST")]
BviFloor = Annotated[float, "v/v", pk.valid(0, 0.2)]
Lithology = Literal["sandstone", "carbonate"]


def require_positive(**values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not 0 < value < np.inf:
            raise pk.PetrokitError(f"{name} must be above zero, but is {value:g}.")


def require_same_length(**curves: pk.Curve) -> None:
    for curve in curves.values():
        if curve.values.ndim != 1:
            raise pk.PetrokitError(f"{curve.name} must have one value a row, but is an array curve.")
    if len({len(curve) for curve in curves.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(curve):,}" for name, curve in curves.items())
        raise pk.PetrokitError(f"The columns differ in length: {lengths}. Take them from one table.")


def per_depth(values: pk.Array | float, count: int, name: str) -> pk.Array:
    """One number, or one for each depth, as one for each depth."""
    if np.shape(values) not in ((), (1,), (count,)):
        raise pk.PetrokitError(
            f"{name} has {np.size(values):,} values for {counted(count, 'depth')}. Give one, or one a depth."
        )
    return np.broadcast_to(values, (count,))


def counted(count: int | np.integer, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def depth_axis(axes: "Axes", curve: pk.Curve) -> pk.Array:
    """Label the vertical axis with the curve's depth, running down, and return the depths."""
    depth = curve.depth
    values: pk.Array = np.arange(1.0, len(curve) + 1) if depth is None else depth.values
    axes.set_ylabel("Row" if depth is None else f"Depth [{depth.unit}]".removesuffix(" []"))
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.yaxis.set_inverted(True)
    return values
