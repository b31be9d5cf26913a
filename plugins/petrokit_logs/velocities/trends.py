"""How much of a well's velocity its porosity and clay explain."""

from typing import TYPE_CHECKING, Annotated

import attrs
import numpy as np

import petrokit as pk
from petrokit_logs.arguments import require
from petrokit_logs.core_calibration.apply_regression import Regression, on_one_grid, with_depths
from petrokit_logs.core_calibration.fit_regression import Fit, fit_regression
from petrokit_logs.drawing import scatter_style, thinned
from petrokit_logs.velocities.published_relations import vp_raymer, vp_wyllie

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Speed = Annotated[float, "m/s", pk.valid(100, 10_000)]
FractionLog = Annotated[pk.Curve, "v/v"]

_AXES = ("Porosity [v/v]", "Clay [v/v]")


@attrs.frozen(eq=False, repr=False, kw_only=True)
class VelocityTrends(pk.Result):
    """`equation` is Vp on both porosity and clay, in m/s and fractions; `fit` gives it to `apply_fit`.

    `regressions` has the four fits, each with its correlation coefficient R, and `comparison` sets the three
    for Vp beside Wyllie and Raymer. RATIO is the mean of predicted over measured.
    """

    equation: str
    n: int
    r2: float
    rmse: Annotated[pk.Quantity, "m/s"]
    cv_rmse: Annotated[pk.Quantity, "m/s"]
    regressions: pk.Table
    comparison: pk.Table
    fitted: Annotated[pk.Curve, "m/s"]
    _fits: tuple[Fit, ...]  # Vp on porosity, on clay and on both; porosity on clay
    _end_points: tuple[pk.Array, pk.Array]

    @property
    def fit(self) -> Regression:
        return self._fits[2]

    def recipe(self) -> pk.Recipe:
        return self.fit.recipe()

    def draw(self, figure: "Figure") -> None:
        figure.set_size_inches(9, 10)
        grid = figure.subplots(3, 2)
        shown, style = thinned(self.n), scatter_style(self.n)
        points = self._fits[2].points
        vp, *logs = (points[name].values[shown] for name in ("MEASURED", "LOG1", "LOG2"))
        for i, (log, other) in enumerate((logs, logs[::-1])):
            coloured = grid[0, i].scatter(log, vp, c=other, cmap="cividis", **style | {"alpha": 0.8})
            figure.colorbar(coloured, label=_AXES[1 - i], pad=0.01)
            _draw_line(grid[0, i], self._fits[i], log)
            grid[0, i].set(xlabel=_AXES[i], ylabel="Vp [m/s]")
            for fit, label in ((self._fits[i], "this log alone"), (self._fits[2], "porosity and clay")):
                ratios = fit.points["FITTED"].values[shown] / vp
                grid[1, i].scatter(log, ratios, label=label, **style | {"alpha": 0.4})
            grid[1, i].axhline(1, color="0.3", linewidth=0.8, linestyle="--")
            grid[1, i].set(xlabel=_AXES[i], ylabel="Fitted / measured Vp")
        span = np.linspace(logs[0].min(), logs[0].max(), 50)
        for model, name, colour in ((vp_wyllie, "Wyllie", "C2"), (vp_raymer, "Raymer", "C3")):
            grid[0, 0].plot(span, model.plain(span, *self._end_points), "--", color=colour, label=name)
            ratios = model.plain(logs[0], *self._end_points) / vp
            grid[2, 1].scatter(logs[1], ratios, color=colour, label=name, **style)
        grid[2, 1].axhline(1, color="0.3", linewidth=0.8, linestyle="--")
        grid[2, 1].set(xlabel=_AXES[1], ylabel="Predicted / measured Vp")
        grid[2, 0].scatter(logs[1], logs[0], color="0.45", **style)
        _draw_line(grid[2, 0], self._fits[3], logs[1])
        grid[2, 0].set(xlabel=_AXES[1], ylabel=_AXES[0])
        for axes in grid.flat:
            axes.locator_params("x", nbins=5)
            axes.legend(fontsize="small", markerscale=2.5)
        figure.suptitle(f"{self.equation}  (m/s; n {self.n:,}, r {_correlation(self._fits[2]):.2f})")


def _correlation(fit: Fit) -> float:
    return float(np.sqrt(np.maximum(fit.r2, 0)))


def _draw_line(axes: "Axes", fit: Fit, log: pk.Array) -> None:
    ends = np.array([log.min(), log.max()])
    constant, slope = fit._terms[0]._coefficients
    axes.plot(ends, constant + slope * ends, color="C1", label=f"fit, r {_correlation(fit):.2f}")


def _regressions(fits: tuple[Fit, ...]) -> pk.Table:
    def term(fit: Fit, log: str | None, suffix: str) -> float:
        names = (None, *fit._form.logs)
        return float(fit.coefficients[f"C{names.index(log)}{suffix}"].values[0]) if log in names else np.nan

    terms = {"CONSTANT": None, "POROSITY_SLOPE": "porosity", "CLAY_SLOPE": "clay"}
    return pk.Table(
        {
            "FIT": [f"{fit._form.target} on {' and '.join(fit._form.logs)}" for fit in fits],
            "UNIT": [fit._form.unit for fit in fits],
            **{
                column + suffix: [term(fit, log, suffix) for fit in fits]
                for column, log in terms.items()
                for suffix in ("", "_ERROR")
            },
            "R": [_correlation(fit) for fit in fits],
            "RMSE": [fit.rmse.magnitude for fit in fits],
            "CV_RMSE": [fit.cv_rmse.magnitude for fit in fits],
        }
    )


def _comparison(fits: tuple[Fit, ...], ends: tuple[pk.Array, pk.Array]) -> pk.Table:
    vp, porosity = (fits[2].points[name].values for name in ("MEASURED", "LOG1"))
    predictions = {f"fit on {' and '.join(f._form.logs)}": f.points["FITTED"].values for f in fits[:3]}
    predictions |= {"Wyllie": vp_wyllie.plain(porosity, *ends), "Raymer": vp_raymer.plain(porosity, *ends)}
    return pk.Table(
        {
            "MODEL": list(predictions),
            "BIAS": pk.Q([np.mean(values - vp).round(6) + 0 for values in predictions.values()], "m/s"),
            "RMSE": pk.Q([pk.rms(values - vp) for values in predictions.values()], "m/s"),
            "RATIO": [np.mean(values / vp) for values in predictions.values()],
        }
    )


@pk.model(pooled=True)
def fit_velocity_trends(
    vp: Annotated[pk.Curve, "m/s", pk.curve("VP")],
    porosity: Annotated[FractionLog, pk.curve("PHIE")],
    vsh: Annotated[FractionLog, pk.curve("VSH")],
    *,
    where: Annotated[pk.Curve, ""] | None = None,
    matrix: Speed = 5700.0,
    fluid: Speed = 1280.0,
    well: pk.Well | None = None,
) -> VelocityTrends:
    """Regress velocity on porosity, on clay and on both, and porosity on clay, beside Wyllie and Raymer.

    Four least-squares fits over the same samples: those that `where` picks and that have all three logs.
    `matrix` and `fluid` are the velocities for Wyllie and Raymer. Saved, it is the fit on both logs.

    Range: one sandstone interval with one pore fluid. Samples with porosity or clay outside 0..1, or with no
    positive velocity, are left out with a warning.
    Source: Oliveira and Martins (2003).

    >>> porosity, clay = np.random.default_rng(0).uniform(0, 0.3, (2, 50))
    >>> well = pk.Well("A", pk.Q(np.arange(50), "m"))
    >>> well.models.fit_velocity_trends(pk.models.vp_namorado(porosity, clay), porosity, clay).equation
    'Vp = 4604.9 - 5050 porosity - 3160 clay'
    """
    curves = with_depths([vp, porosity, vsh, *([] if where is None else [where])], well)
    columns = on_one_grid(curves)
    picked = ~np.isnan(columns).any(axis=1) & (columns[:, 3:] != 0).all(axis=1)
    possible = (columns[:, 0] > 0) & (np.abs(columns[:, 1:3] - 0.5) <= 0.5 + 1e-9).all(axis=1)
    if count := int(np.count_nonzero(picked & ~possible)):
        pk.warn(f"fit_velocity_trends: {count:,} samples of impossible Vp, porosity or clay are left out.")
    require(
        (picked & possible).sum() >= 5,
        "fit_velocity_trends needs five samples with velocity, porosity and clay. Check the logs and where.",
    )
    depth = curves[0].depth or pk.Curve("DEPTH", np.arange(len(columns)), "m")
    speed, pores, clay = (
        pk.Curve(name, np.where(picked & possible, column, np.nan), unit, depth=depth)
        for name, unit, column in zip(
            ("Vp", "porosity", "clay"), ("m/s", "v/v", "v/v"), columns.T, strict=False
        )
    )
    studies = (speed, pores), (speed, clay), (speed, pores, clay), (pores, clay)
    fits = tuple(fit_regression.plain(*study) for study in studies)
    both, ends = fits[2], (np.array(matrix), np.array(fluid))
    return VelocityTrends(
        equation=both.equation,
        n=both.n,
        r2=both.r2,
        rmse=both.rmse,
        cv_rmse=both.cv_rmse,
        regressions=_regressions(fits),
        comparison=_comparison(fits, ends),
        fitted=both.fitted,
        fits=fits,
        end_points=ends,
    )
