"""The script that FreeCAD runs for the command line. It loads MechSyn, and does one task.

FreeCAD's Python is seldom the command line's, so only MechSyn's own two packages are taken from
there. FreeCAD would run this twice, and exit with 0 whatever happened, so it ends the process.
"""

import json
import os
import sys
import sysconfig
from importlib import import_module, util
from typing import Any

REQUEST = json.loads(os.environ["MECHSYN_REQUEST"])


def send(kind: str, value: Any) -> None:
    os.write(1, f"\n{REQUEST['mark']}{json.dumps([kind, value])}\n".encode())


def load_packages() -> None:
    """Load the command line's MechSyn, in place of any that FreeCAD has installed."""
    for name in [n for n in sys.modules if n.partition(".")[0] in REQUEST["packages"]]:
        del sys.modules[name]
    for name, folder in REQUEST["packages"].items():
        spec = util.spec_from_file_location(name, os.path.join(folder, "__init__.py"))
        assert spec is not None and spec.loader is not None
        sys.modules[name] = util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])
    same_python = REQUEST["python"] == sysconfig.get_config_var("EXT_SUFFIX")
    if same_python and not (util.find_spec("numpy") and util.find_spec("scipy")):
        sys.path.insert(0, REQUEST["site"])


def work() -> None:
    load_packages()
    tasks = import_module("mechsyn_wb.cli._tasks")
    tasks.perform(REQUEST["task"], REQUEST["arguments"], send)


try:
    work()
finally:
    if (error := sys.exc_info()[1]) is not None:
        send("failed", " ".join(f"{type(error).__name__}: {error}".split()))
    os._exit(0)
