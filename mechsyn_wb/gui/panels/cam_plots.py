"""The six plots of a cam, against the cam angle."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...objects.cams.curves import Curves
from ..qt import tr

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_COLORS = ("#1c7ed6", "#12a150")
_FAULT = "#e03131"


def draw(figure: "Figure", cams: Sequence[Curves], pressure_limit: float) -> None:
    """Plot each cam in a color of its own. A second flank is dashed, and an undercut is shaded."""
    unit = cams[0].unit if cams else "mm"
    titles = (
        tr("Displacement, {unit}"),
        tr("Velocity, {unit}/rad"),
        tr("Acceleration, {unit}/rad²"),
        tr("Jerk, {unit}/rad³"),
        tr("Pressure angle, deg"),
        tr("Curvature, 1/mm"),
    )
    plots = [figure.add_subplot(3, 2, number + 1) for number in range(len(titles))]
    for axes, title in zip(plots, titles):
        axes.set_title(title.format(unit=unit), loc="left", fontsize=7.5, pad=2)
        axes.set(xlim=(0, 360), xticks=range(0, 361, 90))
        axes.tick_params(labelbottom=axes in plots[-2:], labelsize=7, length=2, pad=1)
        axes.locator_params(axis="y", nbins=4)
        axes.grid(True)
    plots[-2].axhline(pressure_limit, color=_FAULT, linewidth=0.8, linestyle=":")
    for cam, color in zip(cams, _COLORS):
        for axes, values in zip(plots, (*cam.motion, cam.pressure_angle)):
            axes.plot(cam.angles, values, color=color, linewidth=1.2, label=cam.name)
        for values, style in zip(cam.curvature, ("-", "--")):
            plots[-1].plot(cam.angles, values, style, color=color, linewidth=1.2)
        if cam.undercut.any():
            whole_height = plots[-1].get_xaxis_transform()
            plots[-1].fill_between(
                cam.angles, 0, 1, cam.undercut, color=_FAULT, alpha=0.3, transform=whole_height
            )
    if len(cams) > 1:
        plots[0].legend(fontsize=6, borderpad=0.2, handlelength=0.8, framealpha=0.6)
