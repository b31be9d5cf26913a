"""`petrokit lsp`."""

import contextlib
import sys
from pathlib import Path

from petrokit._base.errors import import_extra
from petrokit._cli.options.wells import WellOptions
from petrokit._models.registry import load_plugin_file


def lsp_command(paths: list[Path], well_options: WellOptions, plugins: list[Path]) -> None:
    import_extra("pygls", "workbench", "The language server")
    from petrokit._language_server.server import serve

    with contextlib.redirect_stdout(sys.stderr):  # stdout is the editor's
        for path in plugins:
            load_plugin_file(path)
    serve((lambda: well_options.find(paths)) if paths else None)
