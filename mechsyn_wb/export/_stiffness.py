"""Maps of the 5R robot's stiffness: as a table, and as a figure of two and four actuators."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError

from .. import requirements
from ..objects.five_bar import FiveBarRobot
from ..objects.mechanism import require_built
from ..objects.stiffness import INDICES, MATRICES, Analysis, color_scale
from ._files import PathLike, replacing
from ._table import Column, write_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SERIAL, PARALLEL, UNSTABLE = "#f08c00", "#e03131", "#868e96"

_MAX_CELLS = 500
_FORMATS = (".png", ".svg", ".pdf")


def stiffness_map(robot: App.DocumentObject, path: PathLike, *, cells: int = 100) -> list[Path]:
    """Write a CSV row for each point of a grid in the workspace, and return the file.

    A row has the three matrices and every index of each. `cells` is the number of points along
    the grid's longer side.
    """
    analysis = _analysis(robot)
    if cells not in range(2, _MAX_CELLS + 1):
        raise DesignError(f"cells must be a whole number from 2 to {_MAX_CELLS}, not {cells!r}.")
    points = analysis.grid(cells)
    points = points[analysis.robot.contains(points)]
    stiffness = analysis.at(points)
    columns = [
        Column("x", points[:, 0], "mm"),
        Column("y", points[:, 1], "mm"),
        Column("Stable", stiffness.stable.astype(int)),
    ]
    for matrix in MATRICES:
        entries = getattr(stiffness, matrix.lower())
        for name, (row, column) in {"Kxx": (0, 0), "Kxy": (0, 1), "Kyy": (1, 1)}.items():
            columns.append(Column(f"{matrix} {name}", entries[:, row, column], "N/mm"))
        for name, index in INDICES.items():
            title = f"{matrix} {index.title[0].lower()}{index.title[1:]}"
            columns.append(Column(title, analysis.read(stiffness, name, matrix), index.unit))
    return [write_csv(path, columns)]


def stiffness_figure(robot: App.DocumentObject, path: PathLike) -> list[Path]:
    """Write the robot's map with two and with four actuators, as PNG, SVG or PDF."""
    analysis = _analysis(robot)
    if Path(path).suffix.lower() not in _FORMATS:
        raise DesignError(f"The name of a figure ends in .png, .svg or .pdf, unlike {path}.")
    with requirements.explained():
        from matplotlib.figure import Figure

    figure = Figure((10, 4.2), dpi=150, layout="constrained")
    draw_comparison(figure, analysis, robot.MapIndex, robot.MapMatrix)
    with replacing(path) as file:
        figure.savefig(file)
    return [Path(path).expanduser()]


def draw_comparison(figure: "Figure", analysis: Analysis, index: str, matrix: str) -> None:
    """Draw the maps for two and for four actuators side by side, on one color scale."""
    from matplotlib.colors import ListedColormap
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    maps = [analysis.with_actuators(count).map(index, matrix) for count in (2, 4)]
    low, high = color_scale(maps)
    left, bottom, right, top = analysis.robot.bounds
    place: dict[str, Any] = {"origin": "lower", "extent": (left, right, bottom, top)}
    curves = analysis.robot.singular_curves()
    kinds = [
        ("Leg straight or folded", SERIAL, curves.serial),
        ("Distal links in line", PARALLEL, curves.parallel),
    ]
    pair = figure.subplots(1, 2, sharex=True, sharey=True)
    for axes, shown, title in zip(pair, maps, ("Two actuators", "Four actuators")):
        colors = "twilight" if shown.index.cyclic else "viridis"
        image = axes.imshow(shown.values, cmap=colors, vmin=low, vmax=high, **place)
        axes.imshow(np.where(shown.unstable, 1, np.nan), cmap=ListedColormap([UNSTABLE]), **place)
        for _, color, lines in kinds:
            for line in lines:
                axes.plot(*line.T, color=color, linewidth=1.2)
        axes.plot(np.array([-1, 1]) * analysis.robot.half_base, [0, 0], "o", color=UNSTABLE)
        axes.set(title=title, xlabel="x (mm)")
        axes.use_sticky_edges = False
        axes.margins(0.03)
    pair[0].set_ylabel("y (mm)")
    figure.colorbar(
        image,
        ax=list(pair),
        shrink=0.7,
        label=f"{matrix}: {shown.index.heading}",
        extend="neither" if shown.index.limits else "both",
    )
    keys: list[Any] = [
        Line2D([], [], color=color, label=text) for text, color, lines in kinds if lines
    ]
    if any(shown.unstable.any() for shown in maps):
        keys.append(Patch(color=UNSTABLE, label="Unstable"))
    figure.legend(handles=keys, loc="lower center", ncol=3, frameon=False)


def _analysis(robot: App.DocumentObject) -> Analysis:
    require_built(robot)
    if not isinstance(robot.Proxy, FiveBarRobot):
        raise DesignError(f'"{robot.Label}" is not a 5R robot, and has no stiffness map.')
    return robot.Proxy.analysis(robot)
