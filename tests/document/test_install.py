"""Each way of installing, tried by saving a document, restarting FreeCAD and editing it."""

import shutil
import zipfile
from pathlib import Path

import FreeCAD as App
import pytest
import tomllib

from support.installs import (
    PYTHON,
    ROOT,
    copy_to,
    in_freecad,
    pip_install,
    run,
    wheel_in,
)

SAVE = """
import sys
loaded = "mechsyn_wb" in sys.modules, "numpy" in sys.modules
from mechsyn_wb import examples, resource
examples.build("three_poses").Document.saveAs("saved.FCStd")
result = [loaded, str(resource("icons") / "mechsyn.svg")]
"""
EDIT = """
doc = App.openDocument("saved.FCStd")
linkage = doc.GuidedLinkage
linkage.Thickness = "7 mm"
doc.recompute()
result = [linkage.isValid(), linkage.Coupler.Shape.BoundBox.ZLength]
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    return wheel_in(tmp_path_factory.mktemp("wheel"))


def assert_works(home):
    (imported, heavy), icon = in_freecad(SAVE, home)
    assert imported and not heavy
    assert Path(icon).is_file() and Path(icon).is_relative_to(home)
    assert in_freecad(EDIT, home) == [True, pytest.approx(7)]


def test_a_copy_in_the_mod_folder(tmp_path):
    data = Path(in_freecad("result = App.getUserAppDataDir()", tmp_path))
    copy_to(data / "Mod" / "MechSyn")
    assert_works(tmp_path)


def test_a_wheel(wheel, tmp_path):
    pip_install(wheel, tmp_path)
    assert_works(tmp_path)


def test_pip_from_git(tmp_path):
    clone, home = copy_to(tmp_path / "clone"), tmp_path / "home"
    author = "-c", "user.name=Test", "-c", "user.email=test@example.org"
    for step in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        run("git", "-C", clone, *step, home=home)
    pip_install(f"git+{clone.as_uri()}", home)
    assert_works(home)


def test_the_command_line_works_from_an_environment_of_its_own(wheel, tmp_path):
    venv, home = tmp_path / "venv", tmp_path / "home"
    run(PYTHON, "-m", "venv", "--without-pip", venv, home=home)
    pip = PYTHON, "-m", "pip", "--python", venv / "bin" / "python"
    run(*pip, "install", "--no-deps", "--no-index", wheel, home=home)
    active = {"PATH": f"{venv}/bin:/usr/bin", "VIRTUAL_ENV": str(venv)}
    run("mechsyn", "install", home=home, **active)
    run("mechsyn", "install", home=home, **active)
    run("mechsyn", "demo", "--out", "new/out", home=home, **active)
    assert len(list(home.glob("new/out/*.step"))) == 1
    shutil.rmtree(venv)
    assert_works(home)


def test_the_wheel_holds_every_module_and_no_stray_one(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    modules = {path.relative_to(ROOT / "core").as_posix() for path in ROOT.glob("core/**/*.py")}
    modules |= {path.relative_to(ROOT).as_posix() for path in ROOT.glob("mechsyn_wb/**/*.py")}
    assert modules | {"mechsyn/py.typed", "freecad/mechsyn/init_gui.py"} <= names
    assert "freecad/__init__.py" not in names
    tops = {name.partition("/")[0] for name in names if "dist-info" not in name}
    assert tops == {"mechsyn", "mechsyn_wb", "freecad"}


def test_freecad_reads_the_metadata():
    metadata = App.Metadata(str(ROOT / "package.xml"))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert (metadata.Name, metadata.Version) == ("MechSyn", project["version"])
    assert metadata.supportsCurrentFreeCAD()
    (workbench,) = metadata.Content["workbench"]
    assert workbench.Classname == "MechSynWorkbench"
    assert (ROOT / workbench.Icon).is_file()


def test_without_scipy_and_matplotlib_the_user_is_told_how_to_get_them(tmp_path):
    code = f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
sys.modules["scipy"] = sys.modules["matplotlib"] = None
from mechsyn_wb import examples, make
from mechsyn import DesignError
result = [examples.build("three_poses").isValid()]
try:
    make.disc_cam()
except DesignError as error:
    result.append(str(error))
"""
    built, message = in_freecad(code, tmp_path)
    assert built
    assert "pip install scipy matplotlib" in message
