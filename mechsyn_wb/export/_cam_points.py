"""A cam's flank and pitch points as CSV, for a machinist or a measuring machine."""

import math
from pathlib import Path
from typing import Any

import FreeCAD as App
import numpy as np

from mechsyn import DesignError, cams
from mechsyn._checks import limit, positive

from ..objects.cams.model import CamModel
from ..objects.mechanism import require_built
from ..solids.cams._cut import Job
from ._files import PathLike
from ._table import Column, write_csv

MAX_ROWS = 1_000_000


def cam_points(
    mechanism: App.DocumentObject, path: PathLike, *, step: float = 1.0, stations: int = 3
) -> list[Path]:
    """Write the points of every cam of a mechanism, and return the file.

    There is a row every `step` degrees of cam angle at each of `stations` places along the
    follower, ends included. Points are in the cam part's own frame, whose Z axis is the shaft's.
    Flank points are those of the solid: they include the clearance.
    """
    require_built(mechanism)
    model = mechanism.Proxy.model(mechanism)
    if not isinstance(model, CamModel):
        raise DesignError(f'"{mechanism.Label}" has no cam. Select a cam mechanism.')
    if stations not in range(1, 1001):
        raise DesignError(f"stations must be a whole number from 1 to 1,000, not {stations!r}.")
    step = positive(step, "step")
    grooves = [
        (part.Label, number, job, cam)
        for part, job in zip(mechanism.Cams, model.jobs.values())
        for number, cam in enumerate(job.grooves, 1)
    ]
    degrees = sum(math.degrees(np.ptp(cam.travel)) for *_, cam in grooves)
    limit(round(min(degrees / step, 1e18)) * stations, MAX_ROWS, "rows of points")
    columns: dict[tuple[str, str], list[Any]] = {}
    for label, number, job, cam in grooves:
        found = _points(cam, job, np.array(model.frame.Base), step, int(stations))
        count = len(found["Station", "mm"])
        names = {("Cam", ""): [label] * count, ("Groove", ""): [number] * count}
        for heading, values in (names | found).items():
            columns.setdefault(heading, []).extend(values)
    return [write_csv(path, [Column(t, values, unit) for (t, unit), values in columns.items()])]


def _points(
    cam: cams.Cam, job: Job, origin: Any, step: float, count: int
) -> dict[tuple[str, str], list[Any]]:
    """The columns of one groove, by title and unit."""
    low, high = np.degrees(cam.travel) / step
    angles = step * np.arange(math.ceil(low - 1e-9), math.floor(high + 1e-9) + 1)
    near, far = cam.follower.surface.near, cam.follower.surface.far
    stations = np.linspace(near, far, count) if count > 1 else np.array([(near + far) / 2])
    contact = cam.contact(np.radians(angles), stations)
    flanks = (contact.points + job.clearance * contact.normals)[: 1 + job.grooved]
    columns = {
        ("Cam angle", "deg"): np.repeat(angles, count),
        ("Station", "mm"): np.tile(stations - near, len(angles)),
    }
    named = [("Pitch", contact.pitch_points), *zip(("Flank 0", "Flank 1"), flanks)]
    for name, points in named:
        columns |= {
            (f"{name} {axis}", "mm"): (points - origin)[..., i] for i, axis in enumerate("xyz")
        }
    columns["Pressure angle", "deg"] = np.degrees(contact.pressure_angle[: len(flanks)].max(axis=0))
    return {heading: np.round(values, 7).ravel().tolist() for heading, values in columns.items()}
