"""The points that a saturation-height function is fitted to, from logs or from plugs."""

import attrs
import numpy as np

import petrokit as pk
from petrokit_saturation_height.arguments import Flags, Names, Rows, as_names, require, require_same_length
from petrokit_saturation_height.capillary.equations import MERCURY
from petrokit_saturation_height.capillary.laboratory_tables import Plug
from petrokit_saturation_height.height_model.functions import Form

_MOST_FOLDS = 10
_DEPTH_BLOCKS, _DEPTH_FOLDS = 25, 5
_MOST_POROSITY = 0.55
_HEIGHTS_A_PLUG = 40
_LEAST_WELL_SHARE = 0.1  # of the samples, that must be outside the largest well for wells to be left out


@attrs.frozen(eq=False, kw_only=True)
class Samples:
    """A row a point. A plug's `depth` is minus its height, as if free water were at zero."""

    depth: pk.Array  # m, TVDSS
    porosity: pk.Array
    permeability: pk.Array  # mD
    sw: pk.Array
    thickness: pk.Array  # m, vertical
    source: Names  # the well or the plug
    group: Names

    def __len__(self) -> int:
        return len(self.sw)

    def only(self, rows: Flags | Rows) -> "Samples":
        return Samples(**{name: values[rows] for name, values in attrs.asdict(self, recurse=False).items()})

    def pore_thickness(self, sw: pk.Array) -> float:
        """Of hydrocarbon, in m."""
        return float(np.sum(self.thickness * self.porosity * (1 - sw)))


def vertical_thickness(tvdss: pk.Array) -> pk.Array:
    """The shorter of each sample's two steps, so that none reaches over a gap or into the next well."""
    steps = np.abs(np.diff(tvdss, prepend=np.nan, append=np.nan))
    return np.asarray(np.nan_to_num(np.fmin(steps[:-1], steps[1:])))


def log_samples(
    sw: pk.Array,
    tvdss: pk.Array,
    porosity: pk.Array,
    permeability: pk.Array,
    groups: Names,
    wells: pk.Curve | None,
    usable: Flags,
) -> Samples:
    source = np.full(len(sw), "", dtype=object) if wells is None else as_names(wells)
    require_same_length(sw=sw, tvdss=tvdss, porosity=porosity, wells=source)
    # Beyond these limits a value is clipped or filled in, as in coal or a washout, and would rule the fit.
    is_rock = (sw > 0) & (porosity > 0) & (porosity < _MOST_POROSITY)
    return Samples(
        depth=tvdss,
        porosity=porosity,
        permeability=permeability,
        sw=np.clip(sw, 0, 1),
        thickness=vertical_thickness(tvdss),
        source=source,
        group=groups,
    ).only(usable & is_rock & np.isfinite(tvdss))


def plug_heights(plug: Plug, form: Form) -> pk.Array:
    return np.asarray(plug.pressure * form.tension / MERCURY / form.psi(np.array(1.0)))


def plug_samples(plugs: list[Plug], groups: Names, form: Form, max_height: float) -> Samples:
    """Each curve at heights evenly spaced in their square root, as far as it was measured.

    The laboratory's own steps crowd into the first metres, which hold little of a reservoir's volume.
    """
    edges = max_height * np.linspace(0, 1, _HEIGHTS_A_PLUG + 1) ** 2
    heights, parts = (edges[1:] + edges[:-1]) / 2, []
    for number, plug in enumerate(plugs):
        own = plug_heights(plug, form)
        # Below its first step a curve is known only if nothing had drained by then.
        sw = np.interp(np.log(heights), np.log(own), plug.sw, 1 if plug.sw[0] > 0.99 else np.nan, np.nan)
        parts.append(
            np.column_stack([np.full(len(sw), number), heights, np.diff(edges), sw])[np.isfinite(sw)]
        )
    number, height, thickness, sw = np.concatenate(parts).T
    require(
        np.any(sw < 0.95),
        f"No plug drains within {max_height:g} m of free water. Check the fluids, or raise max_height.",
    )
    index = number.astype(int)
    return Samples(
        depth=-height,
        porosity=np.array([plug.porosity for plug in plugs])[index],
        permeability=np.array([plug.permeability for plug in plugs])[index],
        sw=sw,
        thickness=thickness,
        source=np.array([plug.name for plug in plugs], dtype=object)[index],
        group=groups[index],
    )


def folds(samples: Samples, of_plugs: bool) -> tuple[Rows, str]:
    """The fold in which each sample is left out, and in words what a fold is."""
    _, source, sizes = np.unique(samples.source, return_inverse=True, return_counts=True)
    if of_plugs:
        return source % _MOST_FOLDS, "plugs"
    if sizes.max() <= (1 - _LEAST_WELL_SHARE) * len(samples):
        return source % _MOST_FOLDS, "wells"
    # Whole blocks are left out, since a random split would leave each sample's near-twin in the fit. They are
    # dealt out in turn, so that no fold takes the whole transition zone with it.
    block = np.argsort(np.argsort(samples.depth, kind="stable")) * _DEPTH_BLOCKS // len(samples)
    return block % _DEPTH_FOLDS, "blocks of depth"
