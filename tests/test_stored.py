"""What users stored with a release opens whole: its pickles and its output folders. See stored.py.

If a test here fails, the archive is not at fault. A class or model that moved must still be found under its
old module path, and a class whose fields changed must take its old state in `__setstate__`.
"""

import csv
import gc
import json
import os
import pickle
import types
import zipfile

import attrs
import pytest
from matplotlib.figure import Figure

import petrokit as pk
from petrokit._models.result import overrides
from stored import RELEASES, public_fields, run_project

ARCHIVES = {path.stem: zipfile.Path(path) for path in sorted(RELEASES.glob("*.zip"))}
FIELDS = {version: json.loads((root / "fields.json").read_bytes()) for version, root in ARCHIVES.items()}

every_release = pytest.mark.parametrize("version", ARCHIVES)


def load(version, name):
    if name.startswith("script") and os.name == "nt":
        pytest.skip("a script holds its folder as a PosixPath, which Windows cannot unpickle")
    return pickle.loads((ARCHIVES[version] / "pickles" / f"{name}.pickle").read_bytes())


def unset_fields(root):
    """attrs restores the fields that a pickle has, and leaves any newer one to fail at its first use."""
    seen, waiting = set(), [root]
    while waiting:
        item = waiting.pop()
        is_ours = type(item).__module__.startswith("petrokit") and not isinstance(item, pk.Quantity)
        if id(item) in seen or not (is_ours or isinstance(item, dict | list | tuple)):
            continue
        seen.add(id(item))
        if attrs.has(type(item)):
            names = attrs.fields_dict(type(item))
            yield from (f"{type(item).__name__}.{name}" for name in names if not hasattr(item, name))
        waiting += [part for part in gc.get_referents(item) if not isinstance(part, types.ModuleType | type)]


@pytest.mark.parametrize(("version", "name"), [(v, name) for v in FIELDS for name in FIELDS[v]])
def test_pickle_opens_whole(version, name):
    value = load(version, name)
    assert list(unset_fields(value)) == []
    then, now = FIELDS[version][name], dict(public_fields(value))
    assert {path: now.get(path) for path in then} == then
    assert repr(value) and str(value)
    assert dict(public_fields(pickle.loads(pickle.dumps(value)))) == now
    if overrides(value, "draw"):
        figure = Figure()
        value.draw(figure)
        assert figure.axes or figure.artists
    elif hasattr(value, "_repr_html_") and not isinstance(value, pk.Quantity):
        assert value._repr_html_()


@every_release
def test_results_can_still_be_saved(version, tmp_path):
    results = [load(version, name) for name in FIELDS[version] if name.startswith("result_of_")]
    saving = [result for result in results if overrides(result, "recipe")]
    assert len(saving) > 10
    for result in saving:
        result.save(tmp_path / "fit.pk")
        assert isinstance(pk.load(tmp_path / "fit.pk"), pk.Result)


@every_release
def test_models_are_todays(version):
    assert [name for name, model in load(version, "models").items() if model is not pk.models[name]] == []


@every_release
def test_well_works(version, tmp_path):
    well = load(version, "well")
    assert well["DEN"].to("g/cm3").values == pytest.approx(well["RHOB"].values / 1000)
    assert well.zones["Upper"].gross().m_as("m") == 10
    assert len(load(version, "zone")["GR"]) == 20
    assert load(version, "zone_with_gap").gross().m_as("m") == 8
    assert well["TVDSS"].values[0] == pytest.approx(875 + 98.862, abs=0.001)  # R sin 15 deg, R = 1200/pi m
    assert well.header["FLD"] == "Synthetic"
    assert well.models.vsh_linear(clean=20, shale=120).values == pytest.approx((well["GR"].values - 20) / 100)
    assert len(load(version, "survey_with_picks").sources) == 2
    assert load(version, "quantity").m_as("D") == pytest.approx([0.001, 0.25])
    assert well.plot(layout=load(version, "layout")).axes
    load(version, "well_with_arrays_and_text").write(tmp_path / "well.las")
    assert pk.read(tmp_path / "well.las")["T2DIST"].values.shape == (40, 3)


@every_release
def test_fluid_and_rock_work(version):
    brine, rock = load(version, "fluid"), load(version, "rock")
    assert brine.velocity.m_as("m/s") == pytest.approx(1656.39, abs=0.01)
    assert rock.dry_bulk_modulus.m_as("GPa") == pytest.approx(18.5)
    assert rock.with_fluid(load(version, "fluid_mixture")).vp < rock.vp
    assert load(version, "rock_along_depth").with_fluid(brine).to_pandas().shape[0] == 40


@every_release
def test_script_gives_what_its_run_holds(version):
    """The file that the script uses is gone: the pickle carries its text."""
    well, then = load(version, "well"), load(version, "run")
    now = load(version, "script").run(well, samples=20, seed=1, curves=["PHID"])
    for name in ("NET", "MEAN_PHID", "MEAN_PHID.P10"):
        assert now[name].magnitude == pytest.approx(then[name].magnitude)
    assert now.well["PHID_P90"].values == pytest.approx(then.well["PHID_P90"].values)
    assert load(version, "script_from_text").run(well).well["PHID"].values == pytest.approx(
        then.well["PHID"].values
    )
    field = load(version, "field_run")
    assert field.value("NET", "Upper") == 2 * field.value("NET", "Upper", "A-1")


@every_release
def test_output_folder_opens_and_is_run_into_again(version, tmp_path, monkeypatch):
    def totals():
        with (out / "report.csv").open(encoding="utf-8-sig") as stream:
            rows = [row for row in csv.DictReader(stream) if row["well"] == "FIELD"]
        return {(row["zone"], row["name"]): float(row["value"]) for row in rows}

    with zipfile.ZipFile(RELEASES / f"{version}.zip") as archive:
        archive.extractall(tmp_path, [name for name in archive.namelist() if name.startswith("project/")])
    monkeypatch.chdir(tmp_path / "project")
    out = tmp_path / "project" / "out"
    written = pk.read(out / "A-1.las")
    assert written["PHID"].values == pytest.approx(load(version, "run").well["PHID"].values, abs=1e-6)
    assert "porosity_density" in str(written["PHID"].provenance)
    assert isinstance(pk.load(out / "A-1.FIT.pk"), pk.Result)
    files, before = set(out.rglob("*")), totals()

    assert not run_project().failures  # other code wrote the folder, so the wells are run again
    assert files <= set(out.rglob("*"))
    assert {key: totals()[key] for key in before} == pytest.approx(before)
    stamp = (out / "A-1.las").stat().st_mtime_ns
    assert not run_project().failures
    assert (out / "A-1.las").stat().st_mtime_ns == stamp
