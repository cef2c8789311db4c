"""Finding the installed FreeCAD, and running one task in it without a window."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import mechsyn

_PROGRAMS = ("freecadcmd", "FreeCADCmd", "freecad.cmd", "freecad", "FreeCAD", "org.freecad.FreeCAD")
_BINARY_FOLDERS = (".", "bin", "usr/bin", "Contents/Resources/bin", "Contents/MacOS")
_APPLICATIONS = (
    "$PROGRAMFILES",
    "$LOCALAPPDATA/Programs",
    "/Applications",
    "~/Applications",
    "/opt",
    "~",
)
_PREFIXES = (
    "/usr",
    "/usr/local",
    "/snap",
    "/var/lib/flatpak/exports",
    "~/.local/share/flatpak/exports",
)
_HERE = Path(__file__).resolve().parent
_MARK = "<mechsyn>"  # It sets the task's messages apart from FreeCAD's own output.


class Failure(Exception):
    """Why a command failed, in one line."""


class Crash(Failure):
    """FreeCAD ended before the task did."""


@dataclass
class Launcher:
    """A FreeCAD to run tasks in.

    Attributes
    ----------
    row : int
        The row of a table that was begun last.
    """

    program: Path
    row: int = 0
    failed_rows: list[int] = field(default_factory=list)

    @classmethod
    def find(cls, given: str | None) -> "Launcher":
        """The FreeCAD at `given` or `$FREECAD`, or else one on the PATH or in a usual place."""
        given = given or os.environ.get("FREECAD")
        found = next(_named(given) if given else _anywhere(), None)
        if found is None:
            raise Failure(
                f"There is no FreeCAD at {given}. Give its program or its folder."
                if given
                else "FreeCAD was not found. Install it from freecad.org, or give --freecad PATH."
            )
        return cls(found.absolute())

    def run(self, task: str, **arguments: Any) -> Any:
        """The result of a function of `_tasks`. What it says is printed as it goes."""
        request = {
            "task": task,
            "arguments": arguments,
            "mark": _MARK,
            "packages": {"mechsyn": mechsyn.__path__[0], "mechsyn_wb": str(_HERE.parent)},
            "python": sysconfig.get_config_var("EXT_SUFFIX"),
            "site": sysconfig.get_path("platlib"),
        }
        console = [] if "cmd" in self.program.name.lower() else ["--console"]
        try:
            process = subprocess.Popen(
                # Debian's 0.20 crashes on an option that comes before the script.
                [self.program, _HERE / "_mechsyn_job.py", *console],
                env=_environment() | {"MECHSYN_REQUEST": json.dumps(request)},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                errors="replace",
            )
        except OSError as error:
            raise Failure(f"Cannot run {self.program}: {error.strerror}.") from error
        with process:
            try:
                return self._follow(process)
            except KeyboardInterrupt:
                process.kill()
                raise

    def report_row(self, reason: str) -> None:
        """Say that the current row has failed."""
        self.failed_rows.append(self.row)
        print(f"mechsyn: Row {self.row}: {reason}", file=sys.stderr, flush=True)

    def _follow(self, process: "subprocess.Popen[str]") -> Any:
        assert process.stdout is not None
        for line in process.stdout:
            match json.loads(line.partition(_MARK)[2] or "null"):
                case ["say", text]:
                    print(text, flush=True)
                case ["row", row]:
                    self.row = row
                case ["bad row", reason]:
                    self.report_row(reason)
                case ["failed", reason]:
                    raise Failure(reason)
                case ["done", result]:
                    return result
        raise Crash(
            f"{self.program.name} ended with status {process.wait()} before the work was done. "
            "It must be FreeCAD 0.20.2 or later."
        )


def _named(given: str) -> Iterator[Path]:
    place = Path(given).expanduser()
    if place.is_dir():
        yield from _inside(place)
    elif found := shutil.which(place.absolute()) or shutil.which(place):
        if Path(found).stem in ("freecad", "FreeCAD"):  # Its twin needs no graphics libraries.
            yield from _inside(Path(found).parent)
        yield Path(found)


def _anywhere() -> Iterator[Path]:
    yield from map(Path, filter(None, map(shutil.which, _PROGRAMS)))
    for parent in map(_expanded, _APPLICATIONS):
        for place in sorted(parent.glob("[Ff]ree[Cc][Aa][Dd]*"), reverse=True):
            if place.is_dir() or place.suffix == ".AppImage":
                yield from _named(str(place))
    for prefix in map(_expanded, _PREFIXES):
        yield from _inside(prefix)


def _expanded(path: str) -> Path:
    return Path(os.path.expandvars(path)).expanduser()


def _inside(folder: Path) -> Iterator[Path]:
    for name in _PROGRAMS:
        for inner in _BINARY_FOLDERS:
            for file in (folder / inner / name, folder / inner / f"{name}.exe"):
                if file.is_file() and os.access(file, os.X_OK):
                    yield file


def _environment() -> dict[str, str]:
    """Without this Python's settings, which would make FreeCAD's load packages built for it."""
    ours = ("PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV")
    kept = {name: value for name, value in os.environ.items() if name not in ours}
    return {"OPENBLAS_NUM_THREADS": "1", **kept}
