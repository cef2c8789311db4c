"""What can go wrong between a groove and the material that it is cut in.

The blank is known only by which points lie inside it, so any shape will do.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from .._arrays import Bools, Floats
from ..errors import DesignError
from ._cam import Cam
from ._joints import Revolute
from ._surfaces import Roller

Inside = Callable[[Floats], Bools]
"""Whether each of some points (..., 3), in the cam's frame, lies in the blank."""

PROBES_A_TURN = 90


def require_ribs(cams: Sequence[Cam], inside: Inside, clearance: float, wall: float) -> None:
    """Refuse grooves that come within `wall` of each other, or of another turn of their own."""
    from scipy.spatial import KDTree

    roller = cams[0].follower.surface
    assert isinstance(roller, Roller)
    for station in (roller.near, roller.far):
        width = 2 * (float(roller.radius_at(station)) + clearance)
        tracks = [_track(cam, station, width / 16) for cam in cams]
        angles, points, along = (np.concatenate(column) for column in zip(*tracks))
        groove = np.concatenate([np.full(len(track[0]), n) for n, track in enumerate(tracks)])
        loop = np.array([track[2][-1] if c.closed else np.inf for c, track in zip(cams, tracks)])
        first, second = KDTree(points).query_pairs(width + wall, output_type="ndarray").T
        gap = np.linalg.norm(points[first] - points[second], axis=1)
        way = np.abs(along[first] - along[second])
        way = np.minimum(way, loop[groove[first]] - way)
        # Two places are on different passes if the groove turns right around between them.
        apart = (groove[first] != groove[second]) | (way > math.pi / 2 * (width + wall))
        closest = np.flatnonzero(apart)[np.argsort(gap[apart])]
        closest = closest[:: max(len(closest) // 50, 1)]
        depth = (roller.near + roller.far) / 2 - station
        for pair in closest:
            both = angles[[first[pair], second[pair]]]
            sides = zip(both, groove[[first[pair], second[pair]]])
            middle = [cams[n].contact(at, station + 0.8 * depth).pitch_points for at, n in sides]
            if inside(np.mean(middle, axis=0)).all():
                rib = gap[pair] - width
                state = f"only {rib:.3g} thick" if rib > 0 else "cut right through"
                raise DesignError(
                    f"The rib is too thin at {cams[0].tree._where(both[0])}: it is {state}, and "
                    f"must be {wall:.3g}. Use a smaller roller or a larger cam, or give that move "
                    "more cam angle."
                )


def require_clear_bore(cam: Cam, stations: Floats, flanks: int, least: float) -> None:
    """Refuse a cam whose flanks or floor come within `least` of the axis that it turns about."""
    shaft = cam.tree.joints.get(cam.body)
    if not isinstance(shaft, Revolute):
        raise DesignError("Only a cam that turns on a revolute joint can have a bore.")
    angles = cam.angles(per_turn=180)
    room = bore_room(cam, angles, stations, flanks)
    if room.min() < least:
        raise DesignError(
            f"The {'groove' if flanks == 2 else 'flank'} breaks through to the bore at "
            f"{cam.tree._where(angles[room.argmin()])}: it comes within {room.min():.4g} of "
            f"the axis, and the bore with its keyway and wall needs {least:.4g}. Use a smaller "
            "bore or a larger cam."
        )


def bore_room(cam: Cam, angles: Floats, stations: Floats, flanks: int) -> Floats:
    """How near the cut comes to the cam's axis at each cam angle, (n,)."""
    shaft = cam.tree.joints[cam.body]
    assert isinstance(shaft, Revolute)
    points = across(cam.contact(angles, stations).points[:flanks])
    return np.linalg.norm(np.cross(points - shaft.origin, shaft.axis), axis=-1).min(axis=(0, 2))


def require_walls(
    cam: Cam, inside: Inside, flanks: int, station: float, under_floor: float, wall: float
) -> None:
    """Refuse a groove that leaves the blank, other than at its two ends."""
    angles = np.linspace(*cam.travel, probe_count(cam))
    contact = cam.contact(angles, [station, under_floor])
    walls = inside((contact.points + wall * contact.normals)[:flanks, :, 0])
    if not walls.any():
        raise DesignError(
            "The follower never touches the blank. Move it to where the cam is, or enlarge it."
        )
    faults = [("The flank runs off the blank", walls[0])]
    if flanks == 2:
        floor = inside(contact.points[:, :, 1].mean(axis=0))
        faults = [("The groove breaks through the side of the blank", held) for held in walls]
        faults.append(("The groove breaks through the bottom of the blank", floor))
    for fault, held in faults:
        if not cam.closed:  # It may come in and go out once.
            held = held | ~np.maximum.accumulate(held) | ~np.maximum.accumulate(held[::-1])[::-1]
        if not held.all():
            raise DesignError(
                f"{fault} at {cam.tree._where(angles[held.argmin()])}. Use a larger blank, or a "
                "smaller stroke or follower."
            )


def across(flanks: Floats, count: int = 3) -> Floats:
    """Points on the straight lines from the first flank to the last."""
    return np.linspace(flanks[0], flanks[-1], count)


def probe_count(cam: Cam) -> int:
    """At how many cam angles to ask the blank."""
    return round(PROBES_A_TURN * min(max(np.ptp(cam.travel) / cam.tree.period, 1), 8)) + 1


def _track(cam: Cam, station: float, step: float) -> tuple[Floats, Floats, Floats]:
    """Cam angles, pitch points about `step` apart, and the length of groove up to each."""
    angles = np.linspace(*cam.travel, 4 * probe_count(cam))
    points = cam.contact(angles, station).pitch_points[:, 0]
    along = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    even = np.linspace(0, along[-1], min(math.ceil(along[-1] / step) + 1, 20_000))
    columns = [np.interp(even, along, column) for column in (angles, *points.T)]
    return columns[0], np.column_stack(columns[1:]), even
