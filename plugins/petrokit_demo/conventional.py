"""Writes the field's conventional data: logs, tops, surveys and core."""

import warnings
from pathlib import Path

import petrokit as pk
from petrokit_demo import core
from petrokit_demo.labelling import label, write_labelled
from petrokit_demo.logs import logged
from petrokit_demo.truth import CORED, UNCORED

WELLS = (CORED, UNCORED)
SAND_FIT = f"{CORED}_sand_fit.pk"


def _tops() -> pk.Table:
    rows = [(name, zone) for name in WELLS for zone in logged(name).zones.values()]
    return pk.Table(
        {
            "WELL": [name for name, _ in rows],
            "ZONE": [zone.name for _, zone in rows],
            "TOP": [zone.top for _, zone in rows],
            "BASE": [zone.base for _, zone in rows],
        }
    )


def write(folder: Path) -> list[list[str]]:
    write_labelled(_tops(), folder / "tops.csv")
    write_labelled(core.plugs(), folder / f"{CORED}_core.csv")
    write_labelled(core.description(CORED), folder / f"{CORED}_description.csv")
    write_labelled(core.description(UNCORED), folder / f"{UNCORED}_true_beds.csv")
    for name in WELLS:
        well = logged(name)
        well.write(folder / f"{name}.las")
        assert well.survey is not None
        path = {"MD": well.survey.md, "INC": well.survey.inclination, "AZI": well.survey.azimuth}
        write_labelled(pk.Table(path), folder / f"{name}_survey.csv")
    cored = logged(CORED).with_tables(core=core.description(CORED))
    with warnings.catch_warnings(action="ignore", category=pk.PetrokitWarning):  # the run below gives them
        pk.compile("sand_proportion").run(cored)["FIT"].save(folder / SAND_FIT)
    label(folder / SAND_FIT, line=1)  # its first line gives its format
    tops, logs = ["--tops", "tops.csv"], [f"{name}.las" for name in WELLS]
    return [
        ["net_thickness", *logs, *tops],
        ["quicklook", *logs, *tops],
        ["sand_proportion", logs[0], *tops, "--table", f"core={CORED}_description.csv"],
        [
            *("sand_proportion", logs[1], *tops, "--survey", f"{UNCORED}_survey.csv"),
            *("--set", f"FIT={SAND_FIT}", "--table", f"core={UNCORED}_true_beds.csv"),
            *("-o", "../results/sand_proportion_uncored"),
        ],
        ["velocity_trends", logs[0], *tops, "--set", "GR_CLEAN=25", "--set", "GR_SHALE=120"],
    ]
