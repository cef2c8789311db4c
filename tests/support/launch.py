"""Run by FreeCAD for `scripts/in-window`: runs the given script once the window is up."""

import faulthandler
import os
import runpy
import sys
import traceback
from pathlib import Path

import FreeCADGui as Gui
from PySide import QtCore


def run():
    sys.stdout = sys.__stdout__
    faulthandler.enable(sys.__stderr__)
    sys.path.insert(0, str(Path(sys.modules["mechsyn_wb"].__file__).parents[1] / "tests"))
    Gui.getMainWindow().setGeometry(0, 0, 1500, 1000)
    arguments = os.environ["MECHSYN_ARGUMENTS"].splitlines()
    status = 0
    try:
        if arguments[0] == "-m":
            sys.argv = arguments[1:]
            runpy.run_module(arguments[1], run_name="__main__")
        else:
            sys.argv = arguments
            sys.path.insert(0, str(Path(arguments[0]).resolve().parent))
            # runpy would replace the module __main__, in which FreeCAD runs its commands.
            code = compile(Path(arguments[0]).read_bytes(), arguments[0], "exec")
            exec(code, {"__name__": "__main__", "__file__": arguments[0]})
    except SystemExit as end:
        status = int(end.code or 0)
    except BaseException:  # noqa: BLE001
        traceback.print_exc(file=sys.stdout)
        status = 1
    sys.stdout.flush()
    Path(os.environ["MECHSYN_STATUS"]).write_text(str(status))
    os._exit(status)


if not os.environ.get("MECHSYN_LAUNCHED"):  # FreeCAD may run a script twice.
    os.environ["MECHSYN_LAUNCHED"] = "1"
    QtCore.QTimer.singleShot(200, run)
