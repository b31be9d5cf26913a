"""What a script may ask of any well, whether or not it has a certain zone or a known path."""

from typing import Annotated

import numpy as np

import petrokit as pk


@pk.model
def flag_zone(name: str, *, well: pk.Well) -> Annotated[pk.Curve, ""]:
    """Flag of the zone with this name: 1 inside it and 0 outside.

    The name matches as in a `zone` block. Unlike such a block, it is silent where the well has no such zone.

    Range: for zones that are optional. A misspelt name gives 0 everywhere.
    Source: the well's tops.

    >>> well = pk.Well("A", pk.Q([10, 11, 12], "m"), zones=[pk.Zone("Water", *pk.Q([10.5, 13], "m"))])
    >>> well.models.flag_zone("water").values, well.models.flag_zone("Gas").values
    (array([0., 1., 1.]), array([0., 0., 0.]))
    """
    inside = well.zones[name].mask if name in well.zones else np.zeros(len(well))
    return pk.Curve("IN_ZONE", inside.astype(float), "", depth=well.depth)


@pk.model
def tvd_per_md(*, well: pk.Well) -> Annotated[pk.Curve, ""]:
    """Each sample's vertical thickness over its measured thickness: the cosine of the hole's inclination.

    `integral(X * tvd_per_md())` is `integral_tvd(X)`, but null, and no error, in a well with no known path.

    Range: it needs a survey or a TVD curve, and is not corrected for the dip of the beds.
    Source: the well's path.

    >>> well = pk.Well("A", pk.Q([100, 102], "m"), {"TVD": pk.Q([90, 91], "m")})
    >>> well.models.tvd_per_md().values
    array([0.5, 0.5])
    """
    ratio = np.full(len(well), np.nan)
    if "TVD" in well:
        measured, vertical = well.sample_thickness().values, well.sample_thickness(vertical=True).values
        ratio = vertical / np.where(measured > 0, measured, np.nan)
        if count := int(np.isnan(vertical).sum()):
            pk.warn(
                f"The well's path does not reach {count:,} of its {len(well):,} samples, "
                "so vertical thicknesses leave them out."
            )
    return pk.Curve("TVD_PER_MD", ratio, "", depth=well.depth)
