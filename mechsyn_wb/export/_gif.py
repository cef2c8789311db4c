"""A mechanism's motion as an animated GIF."""

from pathlib import Path
from typing import TYPE_CHECKING

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, _checks

from .. import requirements
from ..objects.mechanism import require_built
from ._files import PathLike, replacing

if TYPE_CHECKING:
    from PIL.Image import Image

BACKGROUNDS = ("White", "Black", "Current")
SIZES, SECONDS, RATES = (32, 2000), (0.2, 60), (1, 50)
"""The least and the most of each setting. Browsers slow down a GIF of over 50 frames a second."""

_MOST_PIXELS = 600_000_000  # of all the frames, which are held in memory together


def gif(
    obj: App.DocumentObject,
    path: PathLike,
    *,
    size: int = 640,
    seconds: float = 4.0,
    frames_per_second: float = 25,
    background: str = "White",
    fit: bool = True,
) -> list[Path]:
    """Save one cycle of the motion, as the 3D view shows it, in an endless loop.

    A mechanism that does not go round moves there and back. This needs FreeCAD's window.

    Parameters
    ----------
    size : int
        The picture's longer side, in pixels.
    seconds : float
        How long one cycle takes.
    background : {"White", "Black", "Current"}
    fit : bool
        Frame the whole motion, from the view's direction. Otherwise the camera stays as it is.
    """
    size = round(_within(size, "size", SIZES))
    seconds = _within(seconds, "seconds", SECONDS)
    hundredths = round(100 / _within(frames_per_second, "frames_per_second", RATES))
    background = _checks.choice(background, BACKGROUNDS, "background")
    count = max(round(100 * seconds / hundredths), 2)
    if count * size**2 > _MOST_PIXELS:
        raise DesignError(f"{count} frames of this size are too many: lower the size or the time.")
    require_built(obj)
    if not App.GuiUp:
        raise DesignError("A GIF is taken from the 3D view: run this in FreeCAD's window.")
    from ..gui.filming import film

    with requirements.explained(), replacing(path) as scratch:
        first, *others = _on_one_palette(film(obj, count, size, background, fit=fit))
        first.save(
            scratch, "GIF", save_all=True, append_images=others, duration=10 * hundredths, loop=0
        )
    return [Path(path).expanduser()]


def _within(value: float, name: str, limits: tuple[float, float]) -> float:
    number = _checks.number(value, name)
    if not limits[0] <= number <= limits[1]:
        raise DesignError(f"{name} must be from {limits[0]:g} to {limits[1]:g}, not {number:g}.")
    return number


def _on_one_palette(frames: list["Image"]) -> list["Image"]:
    """With one palette and no dithering, what stands still neither flickers nor takes up room."""
    from PIL import Image

    samples = np.concatenate([np.asarray(frame) for frame in frames[:: 1 + len(frames) // 8]])
    palette = Image.fromarray(samples).quantize(255, Image.Quantize.FASTOCTREE)
    return [frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames]
