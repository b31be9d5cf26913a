"""Each sample's well and zone as curves of text, by which a fit or a plot can be grouped."""

import numpy as np

from petrokit._language.run.frame import Frame
from petrokit._objects.curve import Curve, derive


def _text_curve(frame: Frame, name: str, labels: object) -> Curve:
    return derive(Curve(name, [""]), values=labels, depth=frame.well.depth)


def well_name(frame: Frame) -> Curve:
    return _text_curve(frame, "WELL", np.full(len(frame.well), frame.well.name, dtype=object))


def zone_name(frame: Frame) -> Curve:
    """The thinnest zone that holds the sample; null outside them all."""
    names = np.array([*frame.zoning.names, ""], dtype=object)
    return _text_curve(frame, "ZONE", frame.zoning.by_cell(names, None).values[frame.sample_cells])
