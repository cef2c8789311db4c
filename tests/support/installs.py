"""Installing a copy of the project as users do, and starting a FreeCAD of its own on that."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
SHIPPED = (
    *("Init.py", "InitGui.py", "package.xml", "pyproject.toml", "README.md", "LICENSE"),
    *("core", "mechsyn_wb", "freecad", "icons", "examples"),
)
PYTHON = sys.executable if Path(sys.executable).name.startswith("python") else "/usr/bin/python3"
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation", "--quiet")


def run(*command, home, check=True, **more):
    """Run a program as a new user would, away from the checkout."""
    home.mkdir(exist_ok=True)
    environment = {"HOME": str(home), "PATH": os.defpath, "LANG": "C.UTF-8"} | more
    result = subprocess.run(
        list(map(str, command)), cwd=home, env=environment, capture_output=True, text=True
    )
    assert not (check and result.returncode), result.stdout + result.stderr
    return result


def copy_to(folder):
    """The project's files, as a clone has them."""
    folder.mkdir(parents=True)
    for name in SHIPPED:
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def wheel_in(folder):
    source = copy_to(folder / "source")
    run(PYTHON, "-m", "pip", "wheel", *OFFLINE, "-w", folder, source, home=folder)
    return next(folder.glob("*.whl"))


def pip_install(requirement, home):
    """Install for the user, in the Python that FreeCAD embeds."""
    command = PYTHON, "-m", "pip", "install", "--user", *OFFLINE, requirement
    run(*command, home=home, PIP_BREAK_SYSTEM_PACKAGES="1")


def in_freecad(code, home):
    """Start FreeCAD, run `code`, and return the `result` that it sets."""
    home.mkdir(exist_ok=True)
    script, answer = home / "user_script.py", home / "result.json"
    answer.unlink(missing_ok=True)
    ending = (
        f"import json, os\nwith open({str(answer)!r}, 'w') as f: json.dump(result, f)\nos._exit(0)"
    )
    script.write_text(f"import FreeCAD as App\n{code}\n{ending}\n")
    ran = run("freecadcmd", script, home=home)
    assert answer.exists(), ran.stdout + ran.stderr
    return json.loads(answer.read_text())
