"""The `mechsyn` command. It runs in any Python, and leaves the work to the installed FreeCAD."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from ._install import install
from ._launch import Crash, Failure, Launcher

__all__ = ["main"]

_FORMATS = {
    "step": "the assembly",
    "step-parts": "a folder with a STEP file for each part",
    "dxf": "the flat parts",
    "svg": "the flat parts",
    "list": "the parts list",
    "points": "a cam's flank and pitch points",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line. Returns 0, or else prints one line for each failure and returns 1."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # A label may hold letters that the terminal lacks.
            stream.reconfigure(errors="backslashreplace")
    try:
        options = _parser().parse_args(arguments)
        options.command(options)
    except Failure as failure:
        print(f"mechsyn: {failure}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("mechsyn: Interrupted.", file=sys.stderr)
        return 130
    return 0


def _demo(options: argparse.Namespace) -> None:
    Launcher.find(options.freecad).run("demo", folder=str(options.out))


def _export(options: argparse.Namespace) -> None:
    for file in filter(None, (options.model, options.table)):
        if not file.is_file():
            raise Failure(f"There is no file {file}.")
    launcher = Launcher.find(options.freecad)
    request = {
        "model": str(options.model),
        "folder": str(options.out),
        "settings": options.set,
        "formats": options.format or ["step"],
    }
    if options.table is None:
        launcher.run("export", **request)
    else:
        _export_family(launcher, {**request, "table": str(options.table)})


def _export_family(launcher: Launcher, request: dict[str, object]) -> None:
    """If a row takes FreeCAD down with it, another FreeCAD carries on from the next."""
    done = 0
    while True:
        try:
            launcher.run("export_family", after=done, **request)
            break
        except Crash as crash:
            if launcher.row <= done:
                raise
            done = launcher.row
            launcher.report_row(str(crash))
    if launcher.failed_rows:
        rows = ", ".join(map(str, launcher.failed_rows))
        raise Failure(f"These rows failed, and were left out: {rows}.")


def _install(options: argparse.Namespace) -> None:
    folder = options.mod_folder or Path(Launcher.find(options.freecad).run("mod_folder"))
    print(f"Installed in {install(folder)}. Restart FreeCAD, and choose the MechSyn workbench.")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"mechsyn: {message}. See '{self.prog} --help'.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="mechsyn", description="Mechanism design for FreeCAD.")
    commands = parser.add_subparsers(required=True, metavar="demo|export|install")
    demo = commands.add_parser("demo", help="make the example linkage, as .FCStd and .step")
    export = commands.add_parser("export", help="rebuild a document's mechanisms, and export them")
    setup = commands.add_parser("install", help="put the workbench into FreeCAD's Mod folder")
    for each, command in ((parser, None), (demo, _demo), (export, _export), (setup, _install)):
        each.add_argument(
            "--freecad",
            metavar="PATH",
            default=argparse.SUPPRESS if command else None,
            help="FreeCAD's program or folder, if it is in no usual place",
        )
        each.set_defaults(command=command)
    for each in (demo, export):
        each.add_argument("--out", type=_path, required=True, metavar="DIR", help="where to write")
    export.add_argument("model", type=_path, help="the .FCStd file, which is left as it is")
    export.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="OBJECT.PROPERTY=VALUE",
        help="change a property, a sketch's named dimension or a spreadsheet's cell; repeatable",
    )
    export.add_argument(
        "--table",
        "--csv",
        type=_path,
        metavar="CSV",
        help="export once for each row; the headings are OBJECT.PROPERTY and, if you like, Name",
    )
    export.add_argument(
        "--format",
        action="append",
        choices=_FORMATS,
        help="repeatable. " + "; ".join(f"{name}: {what}" for name, what in _FORMATS.items()),
    )
    setup.add_argument("--mod-folder", type=_path, metavar="DIR", help="in place of FreeCAD's own")
    return parser


def _path(text: str) -> Path:
    return Path(text).expanduser().absolute()


def _setting(text: str) -> tuple[str, str]:
    # A label may begin with "=", but no property's name has one.
    split = text.find("=", max(text.find("."), 0) if "=" in text.partition(".")[2] else 0)
    if split < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not of the form OBJECT.PROPERTY=VALUE")
    return text[:split].strip(), text[split + 1 :].strip()
