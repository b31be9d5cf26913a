"""A porosity-permeability fit on the two cored Volve wells, applied to one with no core."""

import csv

import numpy as np
import pytest

import petrokit as pk

STUDY = """
format = 1

[wells."15/9-19 A"]
logs = ["{volve}/19A_cpi.las"]
tables = {{ core = "{volve}/19A_core.csv" }}
units = {{ "core.CPOR" = "%", "core.CKHG" = "mD", "core.DEPTH" = "m" }}

[wells."15/9-19 SR"]
logs = ["{volve}/19SR_cpi.las"]
tables = {{ core = "{volve}/19SR_core.json" }}

[wells."15/9-F-12"]
logs = ["{volve}/F12_cpi.las"]
"""


def test_pooled_fit_is_least_squares_on_all_the_plugs_and_serves_an_ordinary_run(data, tmp_path, petrokit):
    (tmp_path / "study.toml").write_text(STUDY.format(volve=(data / "volve").resolve().as_posix()))
    (tmp_path / "fit.pk").write_text("report FIT = fit_regression(core.CPERM, core.CPOR, logarithmic = TRUE)")
    (tmp_path / "apply.pk").write_text('use "out/FIELD.FIT.pk"\nK [mD] = apply_fit(FIT, PHIF)')
    petrokit("run", "fit.pk", "study.toml", "--pool", "-o", "out", "--no-html", cwd=tmp_path)
    uncored = ["--well", "15/9-F-12", "--no-html"]
    petrokit("run", "apply.pk", "study.toml", *uncored, "-o", "applied", cwd=tmp_path)

    study = pk.read_study(tmp_path / "study.toml")
    cores = [study[name].tables["core"] for name in ("15/9-19 A", "15/9-19 SR")]
    porosity = np.concatenate([core["CPOR"].to("v/v").values for core in cores])
    permeability = np.concatenate([core["CPERM"].to("mD").values for core in cores])
    known = np.isfinite(porosity) & (permeability > 0)
    line = np.polyfit(porosity[known], np.log10(permeability[known]), 1)
    with (tmp_path / "out/report.csv").open(encoding="utf-8-sig") as stream:
        rows = {(row["well"], row["name"]): row["value"] for row in csv.DictReader(stream)}
    assert int(rows["FIELD", "FIT.n"]) == known.sum() > max(core["CPERM"].valid for core in cores)
    well = pk.read(tmp_path / "applied/15_9-F-12.las")
    expected = 10 ** np.polyval(line, well["PHIF"].to("v/v").values)
    assert well["K"].valid > 1000 and well["K"].values == pytest.approx(expected, rel=1e-4, nan_ok=True)
