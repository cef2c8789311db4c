"""Make the pictures of the manual. Use FreeCAD 1.1:

    scripts/in-window scripts/pictures.py [AREA ...]

Each area is a script in `scripts/pictures`, whose ``take(window, save)`` sets up its scenes.
``save(name)`` stores the whole window, and ``save(name, view_only=True)`` the 3D view alone.
"""

import runpy
import sys
from functools import partial
from pathlib import Path

import FreeCAD as App
from PIL import Image, ImageChops, ImageOps

from support.window import Window

ROOT = Path(__file__).resolve().parent.parent


def save(window, name, *, view_only=False):
    path = ROOT / "docs" / "images" / f"{name}.png"
    path.parent.mkdir(exist_ok=True)
    if view_only:
        window.wait(0.2)
        window.view.saveImage(str(path), 1800, 1200, "White")
    else:
        window.screenshot(path)
    picture = Image.open(path).convert("RGB")
    if view_only:
        drawn = ImageChops.invert(picture).getbbox()
        picture = ImageOps.expand(picture.crop(drawn), 40, "white")
    picture.thumbnail((900, 600) if view_only else picture.size, Image.Resampling.LANCZOS)
    small = picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    small.save(path, optimize=True)
    print(path.relative_to(ROOT))


def main(areas):
    view = App.ParamGet("User parameter:BaseApp/Preferences/View")
    view.SetBool("Gradient", False)
    view.SetBool("Simple", True)
    view.SetUnsigned("BackgroundColor", 0xF5F6F8FF)
    view.SetUnsigned("SketchEdgeColor", 0x303030FF)
    view.SetUnsigned("SketchVertexColor", 0x303030FF)
    for script in sorted((ROOT / "scripts" / "pictures").glob("*.py")):
        if not areas or script.stem in areas:
            window = Window()
            runpy.run_path(str(script))["take"](window, partial(save, window))
            window.close()


if __name__ == "__main__":
    main(sys.argv[1:])
