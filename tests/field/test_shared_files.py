"""A field's tops and core are parsed once, and give each well what `pk.read` gives it."""

from collections import Counter

import numpy as np
import pytest

import petrokit as pk
from petrokit._base.errors import collect_warnings
from petrokit._files import shared_files
from petrokit._files.shared_files import SharedFiles
from stored import public_fields

NUMBERS = range(1, 41)
# Each gives a table's first headings, and their cells for a well's first row and for its later ones.
LAYOUTS = {
    "names": ("WELL", "W-{n}", "W-{n}"),
    "other spellings": ("Well name", "w {n:03}", "W_{n}"),
    "named once": ("WELL", "W-{n}", ""),
    "numbers": ("API", "42-123-{n:05}", "42-123-{n:05}"),
    "both": ("WELL,UWI", "W-{n},42123{n:05}", "W-{n},42123{n:05}"),
    "numbers and other names": ("WELL,UWI", "Smith {n},42123{n:05}", "Smith {n},42123{n:05}"),
    "names in another column": ("WELL,BORE", "X{n},W-{n}", "X{n},W-{n}"),
}


def write_field(folder, layout="names"):
    heading, first, later = LAYOUTS[layout]
    tops, core = [f"{heading},ZONE,TOP [m]"], [f"{heading},DEPTH [m],CPOR [%]"]
    for n in NUMBERS:
        for row, cells in enumerate(text.format(n=n) for text in (first, later, later)):
            tops.append(f"{cells},{('Upper', 'Middle', 'Lower')[row]},{1000 + 3 * row + n / 100}")
            core += [f"{cells},{1001 + row},{n / 2 + row}"] if n % 4 else []
    (folder / "tops.csv").write_text("\n".join(tops))
    (folder / "core.csv").write_text("\n".join(core))
    return {"tops": folder / "tops.csv", "tables": {"core": folder / "core.csv"}}


def write_well(folder, n):
    logs = {"GR": pk.Q(np.arange(10.0) + n, "gAPI")}
    well = pk.Well(f"W-{n}", pk.Q(np.arange(1000.0, 1010), "m"), logs, header={"UWI": f"42123{n:05}"})
    well.write(folder / f"{n}.las")
    return folder / f"{n}.las"


def seen(path, **options):
    """All of the well, or the error, but for the suggestions of other names."""
    try:
        with collect_warnings():
            fields = dict(public_fields(pk.read(path, **options)))
    except pk.FileError as error:
        fields = {"error": str(error)}
    return {key: text.partition("The nearest")[0] for key, text in fields.items()}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_well_gets_what_it_gets_alone(tmp_path, layout):
    options = write_field(tmp_path, layout)
    shared = SharedFiles([tmp_path / "tops.csv", tmp_path / "core.csv"])
    for n in (1, 4, 17, 40, 77, 17):  # 4 and 40 have no core, and 77 has no tops
        path = write_well(tmp_path, n)
        with shared.parsed_once():
            found = seen(path, **options)
        assert found == seen(path, **options) and ("error" in found) == (n == 77)


def test_a_run_parses_each_once_and_hands_a_well_few_rows_but_the_next_run_sees_an_edit(
    tmp_path, monkeypatch
):
    options, parsed, sizes = write_field(tmp_path), Counter(), []
    wells = [write_well(tmp_path, n) for n in (3, 4, 21, 22)]
    read_frames, for_well = shared_files.read_frames, shared_files._Table.for_well
    monkeypatch.setattr(
        shared_files, "read_frames", lambda p, o: parsed.update([p.name]) or read_frames(p, o)
    )
    monkeypatch.setattr(
        shared_files._Table, "for_well", lambda *a: sizes.append(len(frame := for_well(*a))) or frame
    )
    script = "report H = thickness(TRUE)"
    assert pk.run_field(script, wells, **options).value("H", "Upper").magnitude == pytest.approx(12)
    assert set(parsed.values()) == {1} and len(sizes) == 8 and max(sizes) <= 36
    options["tops"].write_text(options["tops"].read_text().replace("W-3,Upper,1000", "W-3,Upper,1001"))
    assert pk.run_field(script, wells, **options).value("H", "Upper").magnitude == pytest.approx(11)


def test_a_table_of_many_wells_is_the_input(tmp_path):
    rows = [f"W-{n},{1000 + row},{n + row}" for n in NUMBERS for row in range(3)]
    (tmp_path / "logs.csv").write_text("\n".join(["WELL,DEPTH [m],GR [gAPI]", *rows]))
    run = pk.run_field("report M = mean(GR)", tmp_path / "logs.csv")
    assert [run.value("M", well=f"W-{n}").magnitude for n in NUMBERS] == pytest.approx(
        [n + 1 for n in NUMBERS]
    )
