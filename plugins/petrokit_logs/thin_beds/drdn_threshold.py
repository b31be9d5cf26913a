"""The neutron-density separation (DRDN) at which a core turns from sand to shale."""

import numpy as np

import petrokit as pk


def best_threshold(drdn: pk.Array, sand: pk.Array) -> float | None:
    """The DRDN that misnames the fewest rows of core, when rock at or below it is called sand.

    None if no row has both. In core that is nearly all sand it may be the highest DRDN met.
    """
    known = ~np.isnan(drdn + sand)
    if not known.any():
        return None
    levels, level_of_row = np.unique(drdn[known], return_inverse=True)
    # Raising the threshold past a row gains its sand, and wrongly takes in the rest of it.
    gain = np.cumsum(np.bincount(level_of_row, 2 * sand[known] - 1))
    best = int(np.argmax(gain))
    return round(float(levels[best : best + 2].mean()), 3)
