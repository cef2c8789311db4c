"""The Python packages that some builds of FreeCAD lack, and how to get them."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from mechsyn import DesignError

PACKAGES = ("numpy", "scipy", "matplotlib")


def missing() -> list[str]:
    """The packages that are not installed. None of them is imported to find out."""
    return [name for name in PACKAGES if find_spec(name) is None]


def advice(error: ImportError | None = None) -> str:
    """What to tell the user about missing packages, or about the one that raised `error`.

    It is empty if there is nothing to tell.
    """
    broken = [] if error is None else [(error.name or "").partition(".")[0]]
    names = [name for name in PACKAGES if name in (*missing(), *broken)]
    if not names:
        return ""
    return (
        f"MechSyn needs {' and '.join(names)}, which FreeCAD's Python cannot load. Reinstall "
        "MechSyn from the Addon Manager and accept its Python packages, or run "
        f"'python -m pip install {' '.join(names)}' with FreeCAD's Python (on Debian or Ubuntu: "
        f"'apt install {' '.join(f'python3-{name}' for name in names)}'). Then restart FreeCAD."
    )


@contextmanager
def explained() -> Iterator[None]:
    """Turn a failure to import one of the packages into a `DesignError` with the advice."""
    try:
        yield
    except ImportError as error:
        if not advice(error):
            raise
        raise DesignError(advice(error)) from error
