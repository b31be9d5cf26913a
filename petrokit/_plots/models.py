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
from petrokit._plots.content.layout import Layout, Trace, Track, as_trace, as_tracks
from petrokit._plots.results import Crossplot, Histogram, LogPlot, log_plot_of
from petrokit._units.quantity import Quantity


@model
def trace(
    curve: Curve | str,
    left: Quantity | None = None,
    right: Quantity | None = None,
    *,
    log: bool | None = None,
    color: Literal["blue", "red", "green", "purple", "orange", "sky", "black", "grey"] | None = None,
    style: Literal["line", "dashed", "points", "fill"] | None = None,
) -> Trace:
    """A curve with its own scale, colour or style, for a track, a crossplot or a histogram.

    The curve is shown in the unit of `left` and `right`; bare numbers are in its family's working unit.
    'fill' shades from the left edge to the curve. Whatever is left out follows from the family.

    Range: any curve, or its name; 'core.CPOR' names a table's column.
    Source: the colours are those of Okabe and Ito (2008), Color Universal Design.

    >>> pk.models.trace("GR", 0, 200, color="green")
    <Trace GR>
    """
    return Trace(curve, left, right, log, color, style)


@model
def track(
    *curves: Curve | str | Trace,
    left: Quantity | None = None,
    right: Quantity | None = None,
    log: bool | None = None,
    width: Annotated[float, valid(0.75, 8)] = 1.0,
) -> Track:
    """One column of a log plot.

    `left`, `right` and `log` set the scale of each curve that `trace` has not given one. `width` counts
    ordinary tracks. Density and neutron in one track have their crossover shaded.

    Range: curves, their names, or traces: logs, core points, flags, text and arrays.
    Source: the customary layout of a printed log.

    >>> pk.models.track("RT", "RXO", left=0.1, right=1000)
    <Track RT, RXO>
    """
    if not curves:
        raise PetrokitError("A track needs at least one curve: track(GR, CALI).")
    traces = [
        attrs.evolve(
            own,
            left=left if own._left is None else own._left,
            right=right if own._right is None else own._right,
            log=log if own._log is None else own._log,
        )
        for own in map(as_trace, curves)
    ]
    return Track(tuple(traces), width)


@model
def log_layout(*tracks: Track | Layout) -> Layout:
    """Tracks from left to right, to keep in a template file.

    A template is a .pk file with one line, `param LAYOUT = log_layout(...)`, that names its curves in single
    quotes. A curve that a well lacks is left out, with a warning.

    Range: 1 to 40 tracks.
    Source: the customary layout of a printed log.

    >>> pk.models.log_layout(pk.models.track("GR", "CALI"), pk.models.track("RT"))
    <Layout GR, CALI | RT>
    """
    if not tracks:
        raise PetrokitError("A layout needs at least one track: log_layout(track('GR'), track('RT')).")
    return Layout(as_tracks(tracks))


@model
def log_plot(
    *tracks: Track | Layout | Curve | str | Trace,
    top: Quantity | None = None,
    base: Quantity | None = None,
    title: str | None = None,
    well: Well | Zone | None = None,
) -> LogPlot:
    """A log plot. Reported by a script, it takes the place of the report's own.

    A curve given by itself gets a track of its own; with none, tracks are chosen by family. The plot covers
    the depths at which its curves have values, unless `top` and `base` say otherwise.

    Range: up to 40 tracks.
    Source: long logs are thinned as in Jugel, Jerzak, Hackenbroich and Markl (2014), M4, PVLDB 7(10).

    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), {"GR": pk.Q([30, 95, 60], "gAPI")})
    >>> figure = well.models.log_plot(pk.models.track("GR", right=200)).plot()
    """
    if isinstance(well, Zone):
        top, base = (well.top if top is None else top), (well.base if base is None else base)
        well = well.well
    return log_plot_of(as_tracks(tracks), well, top, base, title)


@model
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


@model
def histogram(
    curve: Curve | str | Trace,
    *,
    where: Curve | str | None = None,
    bins: Annotated[int, valid(2, 500)] = 50,
    title: str | None = None,
    well: Well | Zone | None = None,
) -> Histogram:
    """A curve's histogram in each zone and in the whole well, on one scale.

    Samples are counted, not weighed by thickness. Resistivity and permeability get logarithmic bins.

    Range: a curve of numbers.
    Source: counts in bins of equal width, and the median.

    >>> well = pk.Well("A-1", pk.Q([1000, 1001, 1002], "m"), {"GR": pk.Q([30, 95, 60], "gAPI")})
    >>> figure = well.models.histogram(well["GR"], bins=10).plot()
    """
    own = as_trace(curve)
    (shown,) = chart_series.selected_samples([own], 1, None if where is None else Trace(where), well)
    groups = [*chart_series.zone_masks(shown, well), ("All", colours.GREY, np.ones(len(shown), dtype=bool))]
    rows = tuple((name, colour, shown.values[mask]) for name, colour, mask in groups)
    return Histogram(
        chart_series.numeric_series(shown, own),
        rows,
        bins,
        chart_series.title_of(well) if title is None else title,
    )
