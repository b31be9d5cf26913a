"""The models by which scripts and templates ask for pictures."""

from typing import Annotated, Literal

import attrs
import numpy as np

from petrokit._base.errors import PetrokitError
from petrokit._models.markers import valid
from petrokit._models.registry import model
from petrokit._objects.curve import Curve
from petrokit._objects.well import Well
from petrokit._objects.zone import Zone
from petrokit._plots.content import chart_series, colours
from petrokit._plots.content.layout import (
    IntervalTrack,
    Layout,
    Shading,
    Trace,
    Track,
    VolumeTrack,
    as_trace,
    as_tracks,
    asks_for_heading,
)
from petrokit._plots.content.log_sheet import View
from petrokit._plots.content.shadings import with_shaded_curves
from petrokit._plots.content.templates import shipped_template
from petrokit._plots.results import Crossplot, Histogram, LogPlot, log_plot_of
from petrokit._units.quantity import Quantity

Pattern = Literal[
    "dots",
    "dashes",
    "dots and dashes",
    "bricks",
    "slanted bricks",
    "waves",
    "diagonals",
    "crosses",
    "chevrons",
]


@model
def trace(
    curve: Curve | str,
    left: Quantity | None = None,
    right: Quantity | None = None,
    *,
    log: bool | None = None,
    color: Literal["blue", "red", "green", "purple", "orange", "sky", "black", "grey"] | None = None,
    style: Literal["line", "dashed", "points", "fill"] | None = None,
    wrap: bool = False,
    pattern: Pattern | None = None,
) -> Trace:
    """A curve with its own scale, colour or style, for a track, a crossplot or a histogram.

    The curve is shown in the unit of `left` and `right`; bare numbers are in its family's working unit.
    'fill' shades from the left edge to the curve; `shading` does more. With `wrap`, a curve that leaves one
    edge comes back at the other. `pattern` is for a volume track. What is left out follows from the family.

    Range: any curve, or its name; 'core.CPOR' names a table's column.
    Source: the colours are those of Okabe and Ito (2008), Color Universal Design.

    >>> pk.models.trace("GR", 0, 200, color="green")
    <Trace GR>
    """
    return Trace(curve, left, right, log, color, style, wrap=wrap, pattern=pattern)


@model
def shading(
    curve: Curve | str,
    to: Curve | str | None = None,
    *,
    value: Quantity | None = None,
    side: Literal["left", "right"] | None = None,
    color: Literal["blue", "red", "green", "purple", "orange", "sky", "black", "grey", "yellow"]
    | None = None,
    pattern: Pattern | None = None,
) -> Shading:
    """For a track: shades from a curve `to` the edge 'left' or 'right', to another curve, or to a `value`.

    With `side`, only where the curve lies on that side of the other curve or the value. A curve that the
    track does not list is added to it.

    Range: logs with one number at each depth.
    Source: the customary shading of a printed log.

    >>> pk.models.track(pk.models.shading("GR", value=60, side="left", color="yellow", pattern="dots"))
    <Track GR>
    """
    end = value if to is None else to
    if end is None or (to is not None and value is not None):
        raise PetrokitError(
            "Shade to one thing: shading(PHIE, 'right'), shading(PHIE, BVW) or shading(GR, value = 60)."
        )
    return Shading(curve, end, side, color, pattern)


@model
def track(
    *curves: Curve | str | Trace | Shading,
    left: Quantity | None = None,
    right: Quantity | None = None,
    log: bool | None = None,
    width: Annotated[float, valid(0.75, 8)] = 1.0,
) -> Track:
    """One column of a log plot.

    `left`, `right` and `log` set the scale of each curve that `trace` has not given one. `width` counts
    ordinary tracks. Density and neutron in one track have their crossover shaded.

    Range: curves, their names, traces or shadings: logs, core points, flags, text and arrays.
    Source: the customary layout of a printed log.

    >>> pk.models.track("RT", "RXO", left=0.1, right=1000)
    <Track RT, RXO>
    """
    if not curves:
        raise PetrokitError("A track needs at least one curve: track(GR, CALI).")
    shadings = tuple(item for item in curves if isinstance(item, Shading))
    listed = [as_trace(item) for item in curves if not isinstance(item, Shading)]
    traces = [
        attrs.evolve(
            own,
            left=left if own._left is None else own._left,
            right=right if own._right is None else own._right,
            log=log if own._log is None else own._log,
        )
        for own in with_shaded_curves(listed, shadings)
    ]
    return Track(tuple(traces), width, shadings)


@model
def volume_track(
    *solids: Curve | str | Trace,
    porosity: Curve | str | None = None,
    saturation: Curve | str | None = None,
    rest: str = "matrix",
    width: Annotated[float, valid(0.75, 8)] = 1.25,
) -> Track:
    """A track of cumulative volumes: the solids from the left, the `rest` of the rock, hydrocarbon and water.

    A solid gets the pattern of the rock in its name (VSH, VCALCITE), unless `trace` gives another. So does
    `rest`, if it is a rock such as 'sandstone'. Where solids and pores exceed the whole, as a shale volume
    and a total porosity can, the pores are drawn true and the solids shrink.

    Range: shares of the whole rock, and the water saturation of `porosity`. A null leaves its part blank.
    Source: the customary layout of a computer-processed interpretation.

    >>> pk.models.volume_track("VSH", porosity="PHIE", saturation="SW", rest="sandstone")
    <Track VSH, PHIE, SW>
    """
    if porosity is None and (saturation is not None or not solids):
        raise PetrokitError("Give the porosity too: volume_track(VSH, porosity = PHIE, saturation = SW).")
    pores, water = (None if given is None else Trace(given) for given in (porosity, saturation))
    traces = (*map(as_trace, solids), *(own for own in (pores, water) if own is not None))
    return VolumeTrack(traces, width, porosity=pores, saturation=water, rest=rest)


@model
def interval_track(
    column: str | None = None, *, only: str | None = None, width: Annotated[float, valid(0.75, 8)] = 1.0
) -> Track:
    """A column of lithology or facies, from a table whose rows have a top and a base.

    `column` is 'table.COLUMN'. Without it, every such table with a column of lithology or facies is drawn.
    Rocks get their usual patterns. A table that describes the same depths in several ways gives a column for
    each, of which `only` picks one by its title.

    Range: tops and bases in measured depth, in the well's unit unless they state one.
    Source: the customary patterns of a lithology column.

    >>> pk.models.interval_track("core.LITHOLOGY")
    <Track core.LITHOLOGY>
    """
    return IntervalTrack((), width, column=column, only=only)


@model
def log_layout(*tracks: Track | Layout, optional: bool = False, heading: bool = False) -> Layout:
    """Tracks from left to right, to keep in a template file.

    A template is a .pk file with one line, `param LAYOUT = log_layout(...)`, that names its curves in single
    quotes. A curve that a well lacks is left out, with a warning unless the layout is `optional`. `heading`
    puts the well's field and datum, and the parameters used, above the tracks.

    Range: 1 to 40 tracks.
    Source: the customary layout of a printed log.

    >>> pk.models.log_layout(pk.models.track("GR", "CALI"), pk.models.track("RT"))
    <Layout GR, CALI | RT>
    """
    if not tracks:
        raise PetrokitError("A layout needs at least one track: log_layout(track('GR'), track('RT')).")
    members = tuple(attrs.evolve(own, optional=True) if optional else own for own in as_tracks(tracks))
    return Layout(members, heading or asks_for_heading(tracks))


@model
def log_template(name: Literal["cpi"]) -> Layout:
    """A layout that comes with petrokit. 'cpi' has the logs, porosity, saturation, volumes and flags.

    Range: any well; what it lacks is left out.
    Source: the customary layout of a computer-processed interpretation.

    >>> logs = {"GR": pk.Q([30, 95, 60], "gAPI"), "PHIE": pk.Q([0.25, 0.05, 0.15], "v/v")}
    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), logs)
    >>> figure = well.plot(layout=pk.models.log_template("cpi"))
    """
    return shipped_template(name)


@model
def log_plot(
    *tracks: Track | Layout | Curve | str | Trace,
    top: Quantity | None = None,
    base: Quantity | None = None,
    title: str | None = None,
    depth: Literal["MD", "TVD", "TVDSS"] | None = None,
    well: Well | Zone | None = None,
) -> LogPlot:
    """A log plot. Reported by a script, it takes the place of the report's own.

    A curve given by itself gets a track of its own; with none, tracks are chosen by family. The plot covers
    the depths at which its curves have values, unless `top` and `base` say otherwise. Those are in
    the `depth` that runs down the plot.

    Range: up to 40 tracks.
    Source: long logs are thinned as in Jugel, Jerzak, Hackenbroich and Markl (2014), M4, PVLDB 7(10).

    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), {"GR": pk.Q([30, 95, 60], "gAPI")})
    >>> figure = well.models.log_plot(pk.models.track("GR", right=200)).plot()
    """
    view = View(depth=depth, heading=asks_for_heading(tracks))
    if isinstance(well, Zone):
        if top is None and base is None:
            view = attrs.evolve(view, zone=well.name)
        elif depth in (None, "MD"):
            top, base = (well.top if top is None else top), (well.base if base is None else base)
        well = well.well
    return log_plot_of(as_tracks(tracks), well, top, base, title, view)


@model(pooled=True)
def crossplot(
    x: Curve | str | Trace,
    y: Curve | str | Trace,
    color: Curve | str | Trace | None = None,
    *,
    where: Curve | str | None = None,
    title: str | None = None,
    well: Well | Zone | None = None,
) -> Crossplot:
    """One curve against another, coloured by a third or else by zone.

    Against core, a log is read at the sample whose interval holds each plug. Scales hold all but wild
    values, unless `trace` sets them; the plot says how many samples are off scale.

    Range: curves of numbers; `color` may also be text or a flag.
    Source: the colour scale is viridis (van der Walt and Smith, 2015).

    >>> logs = {"GR": pk.Q([30, 95, 60], "gAPI"), "RT": pk.Q([40, 2, 9], "ohm.m")}
    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), logs)
    >>> figure = well.models.crossplot(well["GR"], well["RT"]).plot()
    """
    traces = [as_trace(given) for given in (x, y, color) if given is not None]
    curves = chart_series.selected_samples(traces, 2, None if where is None else Trace(where), well)
    shades = (
        chart_series.zone_series(curves[0], well)
        if color is None
        else chart_series.colour_series(curves[2], traces[2])
    )
    across, up = map(chart_series.numeric_series, curves[:2], traces)
    return Crossplot(across, up, shades, chart_series.title_of(well) if title is None else title)


@model(pooled=True)
def histogram(
    curve: Curve | str | Trace,
    *,
    where: Curve | str | None = None,
    by: Curve | str | None = None,
    bins: Annotated[int, valid(2, 500)] = 50,
    title: str | None = None,
    well: Well | Zone | None = None,
) -> Histogram:
    """A curve's histogram in each zone and in the whole well, on one scale.

    Samples are counted, not weighed by thickness. Resistivity and permeability get logarithmic bins. `by`
    gives a row to each value of a text curve or a flag, in place of each zone.

    Range: a curve of numbers.
    Source: counts in bins of equal width, and the median.

    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), {"GR": pk.Q([30, 95, 60], "gAPI")})
    >>> figure = well.models.histogram(well["GR"], bins=10).plot()
    """
    own = as_trace(curve)
    traces = [own, *([] if by is None else [Trace(by)])]
    shown, *labels = chart_series.selected_samples(traces, 1, None if where is None else Trace(where), well)
    parts = chart_series.class_masks(labels[0]) if labels else chart_series.zone_masks(shown, well)
    groups = [*parts, ("All", colours.GREY, np.ones(len(shown), dtype=bool))]
    rows = tuple((name, colour, shown.values[mask]) for name, colour, mask in groups)
    return Histogram(
        chart_series.numeric_series(shown, own),
        rows,
        bins,
        chart_series.title_of(well) if title is None else title,
    )
