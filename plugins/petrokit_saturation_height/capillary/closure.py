"""The closure correction: the first mercury only fills the roughness of a plug's surface."""

import attrs
import numpy as np

from petrokit_saturation_height.capillary.laboratory_tables import Plug

_STEP, _WINDOW = 0.02, 5  # decades of pressure; steps on each side over which the slope is taken
_STEEP, _FLAT = 0.35, 0.12  # shares of the steepest slope
_MOST_CLOSURE = 0.15  # of the mercury; more than this is a pore system


def entry_pressure(plug: Plug) -> float:
    """Where the first steep rise of the curve starts, in psi."""
    decades = np.log10(plug.pressure)
    grid = np.arange(decades[0], decades[-1] + _STEP, _STEP)
    behind, here, ahead = (np.interp(grid + n * _STEP, decades, plug.filled) for n in (-_WINDOW, 0, _WINDOW))
    slope = ahead - behind
    # The surface may fill steeply too, but it holds little, so the rise must be past that.
    rising = np.flatnonzero((slope >= _STEEP * slope.max()) & (here > _MOST_CLOSURE * plug.filled.max()))
    at = int(rising[0]) if len(rising) else 0
    lately = here - behind
    flat = np.flatnonzero(
        (lately[: at + 1] < _FLAT * slope[at : at + 3 * _WINDOW].max() / 2)
        & (here[: at + 1] <= _MOST_CLOSURE * plug.filled.max())
    )
    return float(10 ** grid[flat[-1]]) if len(flat) else 0.0


def without_closure(plug: Plug, pressure: float) -> Plug:
    """With all the mercury that had entered at `pressure` taken off."""
    before = plug.filled[plug.pressure <= pressure * (1 + 1e-9)]
    if not len(before) or not 0 < before[-1] < plug.filled.max():
        return plug
    closure = float(before[-1])
    filled = np.where(plug.pressure > pressure, np.maximum(plug.filled - closure, 0), 0)
    if abs(plug.filled.max() - 1) < 0.002:  # the pore volume was taken from the mercury, surface and all
        filled = filled / (1 - closure)
    porosity = plug.porosity * (1 - closure * plug.porosity_is_mercurys)
    return attrs.evolve(plug, porosity=porosity, filled=filled, closure=closure)
