"""`petrokit init`."""

from pathlib import Path

from petrokit._base.names import counted, listing
from petrokit._cli.console import say
from petrokit._field.output_folder import PRIVATE
from petrokit._field.output_records import read_record
from petrokit._study.drafting import write_study
from petrokit._study.study import FILE_NAME


def init_command(folder: Path) -> None:
    outputs = {name for record in (folder / PRIVATE).glob("*.json") for name in read_record(record).owned}
    draft, path = write_study(folder, outputs), folder / FILE_NAME
    say(f"Wrote {path}: {counted(len(draft.wells), 'well')}, {listing((w.name for w in draft.wells), 12)}.")
    if draft.unplaced:
        names = listing((file.as_posix() for file in draft.unplaced), 8)
        say(f"note: {counted(len(draft.unplaced), 'file')} not placed, as the study explains: {names}.")
    for well in draft.wells:
        if well.to_do:
            say(f"warning: {well.name}: {well.to_do}")
    shown = f'"{path}"' if " " in str(path) else path
    say(f"Check the guesses in its comments. Then: petrokit info {shown}")
