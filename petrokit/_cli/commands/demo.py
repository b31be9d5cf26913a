"""`petrokit demo`: a plugin writes the files and names the runs, and this carries them out."""

import contextlib
from importlib.metadata import entry_points
from pathlib import Path

from petrokit._base.errors import FileError, PetrokitError
from petrokit._base.output import write_text
from petrokit._cli.commands.run import run_command
from petrokit._cli.console import say, show
from petrokit._cli.option_groups import parse
from petrokit._cli.options.scripts import RunOptions
from petrokit._language.outcome import FIELD, Row, summary_tables
from petrokit._objects.display import text_table
from petrokit._plots.report import write_report

_MARK = "README.txt"  # one that starts with _ABOUT shows that the folder is the demo's to overwrite
_ABOUT = "Everything in this folder is synthetic, and `petrokit demo` writes it again each time.\n"
_MOST_LINES = 12


def demo_command(folder: Path) -> None:
    mark = folder / _MARK
    is_ours = mark.is_file() and mark.read_text(encoding="utf-8", errors="replace").startswith(_ABOUT)
    taken = any((folder / name).exists() for name in ("data", "results", "report.html", _MARK))
    if folder.is_file() or (taken and not is_ours):
        raise FileError(f"{folder} holds other files that the demo would overwrite. Name a new folder.")
    points = sorted(entry_points(group="petrokit.demo"), key=lambda point: point.name)
    if not points:
        raise PetrokitError("No demo field is installed. Install petrokit again.")
    write_text(mark, _ABOUT)
    say(f"Writing a synthetic field to {folder / 'data'}")
    runs = [arguments for point in points for arguments in point.load()(folder / "data")]
    chapters, lines = [], []
    # Each run is given as a command line in the data folder, so that the user can repeat it from README.txt.
    with contextlib.chdir(folder / "data"):
        for arguments in runs:
            if "-o" not in arguments:
                arguments = [*arguments, "-o", f"../results/{arguments[0]}"]
            lines.append(
                "petrokit run "
                + " ".join(f'"{word}"' if " " in word or "{" in word else word for word in arguments)
            )
            say(f"\n{lines[-1]}")
            options = parse(RunOptions, [*arguments, "--jobs", "1"])
            plan, run = run_command(options, is_quiet=True)
            if run.failures:
                raise PetrokitError("The demo's own wells failed.")
            title = options.output.name
            chapters.append(plan.chapter(run, title))
            _summarise(title, [row for row in run.report if row.well == FIELD] or list(run.report))
    write_text(
        mark,
        "\n".join([_ABOUT, "These commands, given in the folder `data`, made the results:", "", *lines, ""]),
    )
    write_report(folder / "report.html", chapters, "Synthetic turbidite field")
    say(f"\nOpen {folder / 'report.html'} for the plots, assumptions and warnings.")


def _summarise(name: str, rows: list[Row]) -> None:
    """Prints the start of a run's first table. The report has the rest."""
    figures = tuple(row for row in rows if not isinstance(row.value, str))
    for headings, cells in summary_tables(figures)[:1]:
        more = f"\n... and {len(cells) - _MOST_LINES} more" if len(cells) > _MOST_LINES else ""
        show(f"{name}\n{text_table(headings, cells[:_MOST_LINES])}{more}")
