"""Writes the field's study, and the parameters by well and zone that it names."""

from pathlib import Path

from petrokit_demo.truth import CORED, DATUM, LABEL, UNCORED

_STUDY = f"""# {LABEL}.
# Try: petrokit info study.toml, and then: petrokit run study.toml -o out
format = 1
name = "Synthetic turbidite field"
script = "quicklook"
parameters = "parameters.csv"
depth_unit = "m"
tops = "tops.csv"
datum = "{DATUM:g} m"

[wells."{CORED}"]
logs = ["{CORED}.las"]
survey = "{CORED}_survey.csv"
wellhead = {{ x = "500000 m", y = "7500000 m" }}
tables = {{ core = "{CORED}_core.csv", description = "{CORED}_description.csv" }}

[wells."{UNCORED}"]
logs = ["{UNCORED}.las"]
survey = "{UNCORED}_survey.csv"
wellhead = {{ x = "500800 m", y = "7500300 m" }}
"""

_PARAMETERS = f"""# {LABEL}
well,zone,GR_CLEAN [gAPI]
{CORED},Oil,25
{UNCORED},Oil,25
"""


def write(folder: Path) -> None:
    (folder / "study.toml").write_bytes(_STUDY.encode())
    (folder / "parameters.csv").write_bytes(_PARAMETERS.encode())
