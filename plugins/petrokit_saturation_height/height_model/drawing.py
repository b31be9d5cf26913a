"""The picture of a fitted saturation-height model."""

from typing import TYPE_CHECKING

import numpy as np

from petrokit_saturation_height.arguments import literal
from petrokit_saturation_height.height_model.saved_model import sw_by_group

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from petrokit_saturation_height.height_model.fit import SaturationHeightFit

_MOST_DRAWN = 4000
_MOST_IN_LEGEND = 10


def draw_fit(fit: "SaturationHeightFit", figure: "Figure") -> None:
    from matplotlib.colors import LogNorm, Normalize

    figure.set_size_inches(10.5, 5.5)
    column, cross = figure.subplots(1, 2)
    every, height, predicted = fit._points
    shown = np.arange(0, len(every), len(every) // _MOST_DRAWN + 1)
    samples, height, predicted = every.only(shown), height[shown], predicted[shown]
    by_porosity = fit.function == "cuddy"
    quality = samples.porosity if by_porosity else samples.permeability
    scale = Normalize() if by_porosity else LogNorm()
    dots = column.scatter(samples.sw, height, c=quality, norm=scale, s=8, linewidths=0, rasterized=True)
    figure.colorbar(dots, ax=column, label="Porosity [v/v]" if by_porosity else "Permeability [mD]")
    heights = height.max() * np.linspace(0, 1, 200) ** 2
    for row in np.argsort(quality)[[len(quality) // 10, len(quality) // 2, len(quality) * 9 // 10]]:
        rock = samples.only(np.full(len(heights), row))
        sw = sw_by_group(fit._form, fit._functions, rock.group, heights, rock.porosity, rock.permeability)
        column.plot(sw, heights, color="white", linewidth=3)
        column.plot(sw, heights, color=dots.to_rgba(quality[[row]])[0], linewidth=1.6)
    column.set(xlim=(0, 1.02), xlabel="Sw [v/v]", ylabel="Height above free water [m]")
    name = fit.function.replace("_", "-").title()
    column.set_title(f"{name} for a poor, a typical and a good rock", fontsize="medium")

    names = samples.source if fit.left_out == "wells" else samples.group
    for one in sorted(set(names)):
        rows = names == one
        cross.scatter(
            predicted[rows],
            samples.sw[rows],
            s=8,
            alpha=0.6,
            linewidths=0,
            label=literal(one),
            rasterized=True,
        )
    cross.plot([0, 1], [0, 1], "--", color="0.3", linewidth=0.8)
    cross.set(xlim=(0, 1.02), ylim=(0, 1.02), xlabel="Sw predicted [v/v]", ylabel="Sw measured [v/v]")
    cross.set_title(f"With {fit.left_out} left out: RMSE {fit.cv_rmse.magnitude:.3f}", fontsize="medium")
    if 1 < len(set(names)) <= _MOST_IN_LEGEND:
        cross.legend(fontsize="small", markerscale=2, loc="upper left")
