"""`petrokit plot`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from petrokit._base.errors import PetrokitError, collect_warnings
from petrokit._base.names import listing
from petrokit._cli.console import say
from petrokit._cli.options.plots import PlotOptions
from petrokit._cli.options.wells import WellOptions
from petrokit._field.messages import Messages
from petrokit._field.one_well import WellSummary
from petrokit._objects.well import Well
from petrokit._plots import plot_paths, plot_wells
from petrokit._plots.content.panel import refuse_too_many
from petrokit._plots.results import chart_of_wells
from petrokit._study import Wells

_CHARTS = {"--crossplot": ["--zone"], "--histogram": ["--zone"], "--paths": []}  # and what goes with each


def plot_command(paths: list[Path], options: PlotOptions, well_options: WellOptions) -> None:
    found = well_options.find(paths)
    _refuse_conflicts(options, len(found.sources))
    found.refuse_as_output(options.output)
    if options.paths:
        plot_paths(_read(found), options.output, found.name)
    elif options.crossplot or options.histogram:
        _draw_chart(options, found)
    else:
        _draw_logs(options, found)
    say(f"Wrote {options.output}.")


def _refuse_conflicts(options: PlotOptions, well_count: int) -> None:
    """An option that would be ignored is an error, since the picture would not be what was asked for."""
    if options.tracks and options.layout:
        raise PetrokitError("Give --track or --layout, not both.")
    if options.zone and (options.top or options.base):
        raise PetrokitError("Give --zone, or --top and --base, not both.")
    given = [f"--{name.replace('tracks', 'track')}" for name, value in vars(options).items() if value]
    for chart, allowed in _CHARTS.items():
        if chart in given and (
            others := [name for name in given if name not in (chart, "--output", *allowed)]
        ):
            raise PetrokitError(f"{listing(others)} cannot be used with {chart}.")
    if options.paper and (well_count > 1 or options.flatten):
        raise PetrokitError(
            "A panel is one page, as large as it needs. Leave out --paper, or pick one --well."
        )


def _draw_logs(options: PlotOptions, found: Wells) -> None:
    tracks = [_names(track) for track in options.tracks or ()]
    shared: dict[str, Any] = {
        name: getattr(options, name) for name in ("top", "base", "zone", "depth", "scale")
    }
    shared["layout"] = options.layout or tracks or None
    if len(found.sources) == 1 and not options.flatten:
        found.one().read_mapped().plot(options.output, paper=options.paper, **shared)
    else:
        refuse_too_many(len(found.sources))
        plot_wells(_read(found), options.output, flatten=options.flatten, title=found.name, **shared)


def _draw_chart(options: PlotOptions, found: Wells) -> None:
    """Of several wells, by well. Of one, by zone."""
    names = _names(options.crossplot or options.histogram or "")
    if len(names) != (2 if options.crossplot else 1):
        raise PetrokitError("A crossplot takes two curves, and a histogram one: --crossplot NPHI,RHOB.")
    wells = _read(found)
    if len(found.sources) > 1:
        chart = chart_of_wells(names, wells, options.zone, found.name)
    else:
        models: Any = (wells[0].zones[options.zone] if options.zone else wells[0]).models
        chart = (models.crossplot if options.crossplot else models.histogram)(*names)
    chart.plot(options.output)


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _read(found: Wells) -> Sequence[Well]:
    """What several wells' files give cause to warn of is said once, with the wells."""
    if len(found.sources) == 1:
        return [found.one().read_mapped()]
    wells, messages = [], Messages(found.sources, ())
    for source in found.sources:
        with collect_warnings() as said:
            wells.append(source.read_mapped())
        doubts = list(dict.fromkeys(said))
        messages.add(WellSummary(wells[-1].name, warnings=doubts, of_reading=len(doubts)))
    for kind, text in messages.lines():
        say(f"{kind.label}: {text}")
    return wells
