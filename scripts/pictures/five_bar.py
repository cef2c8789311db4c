"""The pictures of the page on the 5R robot, and the paper's maps redrawn."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from mechsyn.parallel import Beam, FiveBar
from mechsyn_wb import examples, export
from mechsyn_wb.gui import views

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "images"
BASE_TORQUE = 200.0  # N·m, a tenth of the joint stiffness. The paper gives neither.


def take(window, save):
    for name in ("five_bar_stiffness", "five_bar_sizing"):
        robot = examples.build(name)
        window.wait(0.2)
        window.edit(robot)
        views.show(robot)
        save(name)
        window.cancel()
    robot = examples.build("five_bar_stiffness")
    robot.MapIndex = "Weakest"
    export.stiffness_figure(robot, IMAGES / "five_bar_comparison.png")
    papers_maps().savefig(IMAGES / "five_bar_paper.png")


def papers_maps():
    """Figures 4 and 5 of Jin, Kim and Seo, and the corrected structure for four actuators."""
    robot, beam = FiveBar(0.224, 0.448, 0.168), Beam(3e-4, 2.5e-9, 68.9e9)
    left, bottom, right, top = robot.bounds
    points = np.stack(np.meshgrid(np.linspace(left, right, 400), np.linspace(bottom, top, 260)), -1)
    four = {"redundant": True}
    cases = [
        ("Two: actuator", "actuator", {}),
        ("Two: structural", "structural", {}),
        ("Four: structural", "structural", four),
        ("Four: structural, as published", "structural", {**four, "model": "published"}),
        ("Four: actuator, no torque", "actuator", four),
    ]
    for ratio in (0.1, 1, 10):
        torques = BASE_TORQUE * np.array([1, -1, -ratio, ratio])
        cases.append(
            (f"Four: actuator, elbows {ratio:g} τ", "actuator", {**four, "torques": torques})
        )
    figure = Figure((11, 4.2), dpi=100, layout="constrained")
    grid = figure.subplots(2, 4, sharex=True, sharey=True)
    for axes, (title, matrix, options) in zip(grid.flat, cases):
        values = robot.stiffness(points, beam, 2000, **options).isotropy(matrix=matrix)
        image = axes.imshow(
            values, vmin=0, vmax=1, origin="lower", extent=(left, right, bottom, top)
        )
        axes.set_title(title, fontsize=10)
    figure.supxlabel("x (m)", fontsize=10)
    figure.supylabel("y (m)", fontsize=10)
    figure.colorbar(image, ax=grid, label="Isotropy I1", shrink=0.8)
    return figure
