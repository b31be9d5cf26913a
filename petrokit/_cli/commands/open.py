"""`petrokit open`."""

import asyncio
import contextlib
import sys
import threading
import webbrowser
from pathlib import Path

from petrokit._base.errors import import_extra
from petrokit._cli.console import say, show
from petrokit._cli.options.forms import pairs
from petrokit._cli.options.wells import WellOptions


def open_command(
    words: list[str],
    well_options: WellOptions,
    *,
    parameter_table: Path | None,
    mapping: list[str],
    plugins: list[Path],
    port: int,
    has_browser: bool,
) -> None:
    for module in ("tornado", "tomlkit"):  # before anything is written
        import_extra(module, "workbench", "The workbench")
    from petrokit._models.registry import load_plugin_file
    from petrokit._study.source import with_paths
    from petrokit._workbench.opening import open_project, script_and_wells
    from petrokit._workbench.project import Arguments
    from petrokit._workbench.server import serve
    from petrokit._workbench.session import Session

    for plugin in plugins:
        load_plugin_file(plugin)
    script, wells = script_and_wells(words)
    arguments = Arguments(
        wells=wells,
        reading=with_paths(well_options.for_read(), Path.absolute),
        picked=tuple(well_options.picked or ()),
        mapping=pairs("--map", mapping),
        parameter_table=parameter_table and parameter_table.absolute(),
        plugins=tuple(plugin.absolute() for plugin in plugins),
    )
    session = Session(open_project(script, arguments, say), _options_for_run(sys.argv[2:]))

    def on_ready(address: str) -> None:
        show(address)
        say("The workbench is at that address. It saves each change at once. Ctrl-C stops it.")
        if has_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(serve(session, port, on_ready))


def _options_for_run(given: list[str]) -> list[str]:
    """The command's options as they were typed, without those that `petrokit run` does not take."""
    kept, rest = [], iter(given)
    for word in rest:
        if word == "--port":
            next(rest, None)
        elif word.startswith("--") and word != "--no-browser" and not word.startswith("--port="):
            takes_value = "=" not in word and word not in ("--skip-bad-rows", "--")
            kept += [word, next(rest, "")] if takes_value else [word]
    return kept
