"""What a user of this release might store: pickles of every kind of object, and an output folder.

At a release, `python tests/stored.py` writes them to tests/saved/releases/VERSION.zip, which is never
rewritten. test_stored.py opens each archive with today's code. All the data is synthetic.

    pickles/NAME.pickle    one object
    fields.json            what the release saw in each object's public fields
    project/               a script, its wells, and the folder `out` that a run on them left
"""

import contextlib
import doctest
import functools
import hashlib
import io
import json
import pickle
import tempfile
import warnings
import zipfile
from collections.abc import Mapping
from pathlib import Path

import attrs
import numpy as np

import petrokit as pk

RELEASES = Path(__file__).with_name("saved") / "releases"
NOWHERE = "/synthetic"  # stands for any folder of the machine that made the archive

SCRIPT = """\
use 'shale.pk'
param MATRIX = normal(2.65 [g/cm3], 0.02 [g/cm3])
param CUTOFF = 0.15
zone Lower
  param CUTOFF = 0.2
end
VSH = shale_index(GR)
PHID = porosity_density(RHOB, MATRIX, 1 [g/cm3])
report NET = thickness(PHID >= CUTOFF)
report MEAN_PHID = mean(PHID)
report FIT = fit_regression(RHOB, GR)
report LOGS = log_plot(track(GR), track(RHOB, NPHI), track(PHID, 'core.CPOR'))
"""
USED = "function shale_index(G) = clip((G - 20 [gAPI])/100 [gAPI], 0, 1)\n"


def public_fields(value, path=""):
    """Pairs of a path such as `.curves[GR].unit` and a text that stands for the value there."""
    if isinstance(value, pk.Quantity):
        yield path + ".unit", value.unit
        yield from public_fields(value.magnitude, path)
    elif isinstance(value, np.ndarray) and value.ndim:
        yield path, f"{value.shape} {hashlib.sha256(repr(value.tolist()).encode()).hexdigest()[:12]}"
    elif isinstance(value, pk.Family):
        yield path, f"{value.name} [{value.unit}] {value.plausible} {value.mnemonics[:3]}"
    elif attrs.has(type(value)) or hasattr(value, "_fields"):
        names = attrs.fields_dict(type(value)) if attrs.has(type(value)) else value._fields
        for name in names:
            # A curve's depth is its well's or table's, which is listed there.
            if not name.startswith("_") and not (name == "depth" and isinstance(value, pk.Curve)):
                yield from public_fields(getattr(value, name), f"{path}.{name}")
    elif isinstance(value, Mapping):
        for key, item in value.items():
            yield from public_fields(item, f"{path}[{getattr(key, 'name', key)}]")
    elif isinstance(value, list | tuple):
        for at, item in enumerate(value):
            yield from public_fields(item, f"{path}[{at}]")
    elif isinstance(value, str | int | float | np.generic | np.ndarray | Exception | None):
        yield path, str(value)


def synthetic_well(name):
    depth = np.arange(1000, 1020, 0.5)
    shale = np.round((1 + np.sin(depth / 1.5)) / 2, 2)
    curves = [
        pk.Curve("GR", 20 + 100 * shale, "gAPI", description="Synthetic gamma ray"),
        pk.Curve("RHOB", np.round(2200 + 300 * shale + 20 * np.cos(depth)), "kg/m3"),
        pk.Curve("NPHI", np.where(depth == 1003, np.nan, 20 + 15 * shale), "%"),
    ]
    return pk.Well(name, pk.Q(depth, "m"), curves, header={"FLD": "Synthetic"})


def write_project():
    Path("pay.pk").write_text(SCRIPT, encoding="utf-8")
    Path("shale.pk").write_text(USED, encoding="utf-8")
    tops = [f"{well},{zone}" for well in ("A-1", "A-2") for zone in ("Upper,1000,1010", "Lower,1010,1019.5")]
    Path("tops.csv").write_text("\n".join(["WELL,ZONE,TOP [m],BASE [m]", *tops, ""]), encoding="utf-8")
    core = [f"{well},{plug}" for well in ("A-1", "A-2") for plug in ("1002,21", "1012,17.5")]
    Path("core.csv").write_text("\n".join(["WELL,DEPTH [m],CPOR [%]", *core, ""]), encoding="utf-8")
    for name in ("A-1", "A-2"):
        synthetic_well(name).write(f"{name}.las")


def run_project():
    """Runs the project in the current folder, into `out`. Pictures would treble the archive."""
    reading = {"tops": "tops.csv", "tables": {"core": "core.csv"}}
    return pk.run_field("pay.pk", ["A-1.las", "A-2.las"], "out", samples=20, seed=1, html=False, **reading)


def kernel_objects():
    survey = pk.Survey(pk.Q([0, 900, 1100], "m"), [0, 0, 30], [0, 0, 45], datum=pk.Q("25 m"))
    well = pk.read("A-1.las", tops="tops.csv", tables={"core": "core.csv"}).with_survey(survey)
    gap = [(pk.Q("1004 m"), pk.Q("1006 m"))]
    faulted = pk.Zone("Faulted", pk.Q("1000 m"), pk.Q("1010 m"), {"RW": pk.Q("0.03 ohm.m")}, gaps=gap)
    bins = pk.Curve("T2DIST", np.outer(np.ones(len(well)), [1, 4, 2]), "%", axis=pk.Q([3, 30, 300], "ms"))
    varied = well.with_curves(bins, pk.Curve("LITH", ["sand", "shale"] * 20), TVD_COPY=well["TVD"])
    places = {"source_x": [500, 900], "source_y": [0, 0], "source_z": [0, 0], "receiver_md": [950, 1000]}
    picks = {**{name: pk.Q(values, "m") for name, values in places.items()}, "time": pk.Q([0.4, 0.5], "s")}
    state = {"pressure": pk.Q("30 MPa"), "temperature": pk.Q(80, "degC")}
    brine, gas = pk.Fluid.brine(pk.Q("50000 ppm")).at(**state), pk.Fluid.gas(0.6).at(**state)
    script = pk.compile("pay.pk")
    run = script.run(well, samples=20, seed=1, curves=["PHID"])
    models = pk.models
    return {
        "quantity": pk.Q([1, 250], "mD"),
        "temperature": pk.Q(80, "degC"),
        "family": well["RHOB"].family,
        "curve": run.well["PHID"],
        "provenance": run.well["PHID"].provenance,
        "header": well.header,
        "table": well.tables["core"],
        "zone": well.zones["Lower"],
        "zones": well.zones,
        "zone_with_gap": faulted,
        "survey": survey,
        "survey_with_picks": survey.with_picks(pk.Table(picks)),
        "well": well,
        "well_with_arrays_and_text": varied,
        "fluid": brine,
        "fluid_mixture": pk.Fluid.mixture({brine: 0.3, gas: "rest"}),
        "rock": pk.Rock("quartz", porosity=0.2, fluid=brine, critical_porosity=0.4),
        "rock_along_depth": pk.Rock({"clay": 0.2, "quartz": "rest"}, run.well["PHID"], brine),
        "errors": [
            kind("A message.")
            for kind in (pk.PetrokitError, pk.UnitError, pk.FileError, pk.ScriptError, pk.NotFoundError)
        ]
        + [pk.PetrokitWarning("A message.")],
        "markers": [pk.curve("GR"), pk.valid(0, 1), pk.calibrated(high=0.4), pk.nullable()],
        "recipe": pk.Recipe("line", slope=pk.Q(0.5, "g/cm3")),
        "models": {name: models[name] for name in dir(models)},
        "script": script,
        "script_from_text": pk.compile("PHID = (2.65 - RHOB)/1.65"),
        "run": run,
        "tornado": run["tornado"],
        "field_run": run_project(),
        "layout": models.log_layout(models.track(models.trace("GR", 0, 200, color="green"), width=2)),
        "log_plot_automatic": varied.models.log_plot(),
        "crossplot_by_zone": well.models.crossplot("NPHI", "RHOB"),
        "histogram_by_zone": well.models.histogram("GR"),
    }


def model_results():
    """The last result of each model that gives one, as the examples in the models' docstrings run."""
    results = {}

    def recording(function):
        @functools.wraps(function)
        def record(*args, **kwargs):
            result = function(*args, **kwargs)
            if isinstance(result, pk.Result):
                results[f"result_of_{function.__name__}"] = result
            return result

        return record

    models = [pk.models[name] for name in dir(pk.models)]
    for model in models:
        model.plain = recording(model.plain)
    for model in models:
        example = doctest.DocTestParser().get_doctest(model.__doc__, {"pk": pk, "np": np}, "", None, 0)
        doctest.DocTestRunner().run(example, out=lambda text: None)
    return results


def pickled(value, folder):
    """An ordinary pickle, except that NOWHERE stands for `folder`."""

    class Pickler(pickle._Pickler):  # the one written in Python, whose `save` can be overridden
        def save(self, item, save_persistent_id=True):
            if isinstance(item, str | Path) and folder in str(item):
                item = type(item)(str(item).replace(folder, NOWHERE))
            super().save(item, save_persistent_id)

    stream = io.BytesIO()
    Pickler(stream).dump(value)
    return stream.getvalue()


def members():
    """The archive's files, by name."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        folder, package = str(Path.cwd()), str(Path(pk.__file__).parents[1])
        write_project()
        files = {}
        objects = kernel_objects()
        for path in sorted(path for path in Path().rglob("*") if path.is_file()):
            text = path.read_text(encoding="utf-8").replace(folder, NOWHERE).replace(package, NOWHERE)
            files[f"project/{path.as_posix()}"] = text
        objects |= model_results()
        files |= {f"pickles/{name}.pickle": pickled(value, folder) for name, value in objects.items()}
        files["fields.json"] = json.dumps({name: dict(public_fields(v)) for name, v in objects.items()})
        return files


if __name__ == "__main__":
    warnings.simplefilter("ignore", pk.PetrokitWarning)
    contents = members()
    with zipfile.ZipFile(RELEASES / f"{pk.__version__}.zip", "x") as archive:
        for name, content in contents.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_LZMA)
