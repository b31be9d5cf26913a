"""Argument types, constants and small checks that the modules share."""

from typing import Annotated

import numpy as np
import numpy.typing as npt

import petrokit as pk

Flags = npt.NDArray[np.bool_]
Rows = npt.NDArray[np.intp]
Names = npt.NDArray[np.object_]

Porosity = Annotated[pk.Array, "v/v", pk.curve("PHIE"), pk.valid(0, 1)]
Permeability = Annotated[pk.Array, "mD", pk.curve("PERM"), pk.valid(0)]
Tension = Annotated[pk.Array | float, "dyn/cm", pk.valid(0)]

GRAVITY = 9.80665  # m/s2


def require(holds: object, fault: str) -> None:
    if not holds:
        raise pk.PetrokitError(fault)


def require_same_length(**logs: pk.Array | Names | None) -> None:
    shapes = {name: np.shape(log) for name, log in logs.items() if log is not None}
    if len(set(shapes.values())) > 1 or any(len(shape) != 1 for shape in shapes.values()):
        sizes = ", ".join(f"{name} has {int(np.prod(shape)):,}" for name, shape in shapes.items())
        raise pk.PetrokitError(f"Each needs one value a row, from one well or table: {sizes}.")


def counted(count: int | np.integer, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: list[str], most: int = 6) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def as_names(column: pk.Curve) -> Names:
    """Names or codes as text, with '' for null."""
    if column.is_text:
        # Pasted and exported names differ in their blanks.
        tidy = {name: " ".join(name.replace("\0", "").split()) for name in set(column.values)}
        return np.array([tidy[name] for name in column.values], dtype=object)
    codes, rows = np.unique(column.values, return_inverse=True)
    return np.array(["" if np.isnan(code) else f"{code + 0:.12g}" for code in codes], dtype=object)[rows]


def literal(text: str) -> str:
    """A user's text for a plot, where a pair of dollar signs would start a formula."""
    return text.replace("$", r"\$")
