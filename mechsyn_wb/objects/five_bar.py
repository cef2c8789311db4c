"""The 5R robot in a document."""

from dataclasses import dataclass, field

import FreeCAD as App
import numpy as np

from mechsyn import DesignError
from mechsyn._arrays import Floats
from mechsyn._checks import not_negative, number, positive
from mechsyn.parallel import FiveBar, Sizing, size_for

from .. import searching
from ..inputs import routes, sketches, sources
from ..inputs.materials import MATERIALS, material
from ..solids.five_bar import Section
from .five_bar_model import FiveBarModel, home, loop_from
from .mechanism import PROGRESS, Mechanism
from .properties import Property, radians, result
from .stiffness import INDICES, MATRICES, Analysis

TORQUES = ("LeftBaseTorque", "RightBaseTorque", "LeftElbowTorque", "RightElbowTorque")


@dataclass(frozen=True)
class Task:
    """The plane of the user's sketches, and the tip's path in it. Either may be missing."""

    plane: App.Placement | None = field(compare=False)
    path: Floats | None


class FiveBarRobot(Mechanism):
    """A symmetric five-bar robot. The defaults are those of Jin, Kim and Seo."""

    KIND = "five_bar"
    PROPERTIES = (
        *Mechanism.PROPERTIES,
        PROGRESS,
        Property(
            "Source", "Objects", "Motion", "The tip's path: a sketch, a wire or a Spreadsheet"
        ),
        Property("TipX", "Length", "Motion", "Where the tip stands when it has no path", 0),
        Property(
            "TipY",
            "Length",
            "Motion",
            "Where the tip stands when it has no path",
            0,
            automatic=True,
        ),
        Property("Proximal", "Length", "Links", "From a base joint to its elbow", 224),
        Property("Distal", "Length", "Links", "From an elbow to the tip", 448),
        Property("HalfBase", "Length", "Links", "Half the distance between the base joints", 168),
        Property(
            "Section",
            "Enumeration",
            "Links",
            "The links' cross section",
            choices=("Bar", "Rod", "Tube"),
        ),
        Property("Width", "Length", "Links", "A bar's size in the plane of the robot", 10),
        Property("Thickness", "Length", "Links", "A bar's size across the plane of the robot", 30),
        Property("Diameter", "Length", "Links", "A rod's or a tube's outer diameter", 20),
        Property("Wall", "Length", "Links", "A tube's wall thickness", 2),
        Property(
            "Material",
            "Enumeration",
            "Links",
            "What the links are made of",
            "Aluminum",
            choices=tuple(MATERIALS),
        ),
        Property(
            "Modulus",
            "Float",
            "Links",
            "Young's modulus in GPa; 0 takes the material's",
            0.0,
            automatic=True,
        ),
        Property(
            "Redundant",
            "Bool",
            "Actuators",
            "Drive the elbows too, with four actuators in all",
            False,
        ),
        Property(
            "JointStiffness", "Float", "Actuators", "Each actuator's stiffness, in N·m/rad", 2000.0
        ),
        Property(
            "BalanceTorques",
            "Bool",
            "Actuators",
            "Use the base torques that need no outside force",
            True,
        ),
        *(
            Property(name, "Float", "Actuators", "Counter-clockwise, in N·m", 0.0)
            for name in TORQUES
        ),
        Property(
            "MapIndex",
            "Enumeration",
            "Stiffness",
            "What the map shows",
            choices=tuple(INDICES),
            effect="none",
        ),
        Property(
            "MapMatrix",
            "Enumeration",
            "Stiffness",
            "What gives way: the actuators, the links or both",
            choices=MATRICES,
        ),
        Property("LoadX", "Float", "Stiffness", "The force on the tip, in N", 0.0),
        Property("LoadY", "Float", "Stiffness", "The force on the tip, in N", -10.0),
        Property(
            "WorkArea",
            "Objects",
            "Sizing",
            "A sketch of the closed outline that the tip must cover",
        ),
        Property(
            "SingularityMargin",
            "Angle",
            "Sizing",
            "The least angle between joined links in the work area",
            20,
            effect="none",
        ),
        result("Tip", "Link", "The pin at the tip"),
        result("WorstStiffness", "Float", "The least total stiffness on the path, in N/mm"),
        result("LargestDeflection", "Length", "Under the load, on the stable part of the path"),
        result("Stable", "Bool", "Whether the robot is stable all along the path"),
    )

    def read(self, obj: App.DocumentObject) -> Task:
        paths, areas = sources.placed(obj, "Source"), sources.placed(obj, "WorkArea")
        if len(paths) > 1:
            raise DesignError(f"The tip can follow one path, not {len(paths)}. Select one sketch.")
        drawn = [item for item in (*paths, *areas) if not item.is_a(routes.SHEET)]
        return Task(
            drawn[0].placement if drawn else None, routes.route(paths[0]) if paths else None
        )

    def plane(self, task: Task) -> App.Placement | None:
        return task.plane

    def solve(self, obj: App.DocumentObject, task: Task) -> FiveBarModel:
        analysis = self.analysis(obj)
        robot = analysis.robot
        path = loop_from(robot, _tip(obj, robot)) if task.path is None else task.path
        return FiveBarModel(analysis, _section(obj), path, obj.MapMatrix)

    def analysis(self, obj: App.DocumentObject) -> Analysis:
        """What the stiffness depends on, which leaves out the path."""
        return Analysis(
            FiveBar(obj.Proximal.Value, obj.Distal.Value, obj.HalfBase.Value),
            _section(obj).beam(_modulus(obj)),
            _joint_stiffness(obj),
            obj.Redundant,
            tuple(1000 * number(getattr(obj, name), name) for name in TORQUES),
            obj.BalanceTorques,
            (number(obj.LoadX, "LoadX"), number(obj.LoadY, "LoadY")),
        )

    def work_area(self, obj: App.DocumentObject) -> list[Floats]:
        """The outlines of `WorkArea`, in the robot's coordinates."""
        areas, plane = sources.placed(obj, "WorkArea"), self.read(obj).plane
        return [outline for area in areas for outline in sketches.outlines(area, plane)]

    def sizing(self, obj: App.DocumentObject) -> Sizing:
        """The best link lengths for `WorkArea`. The present ones do not matter."""
        outlines = self.work_area(obj)
        if len(outlines) != 1:
            raise DesignError(
                f"WorkArea must be a sketch of one closed outline, and has {len(outlines)}. "
                "Draw the area that the tip must cover, above the sketch's x axis."
            )
        section = _section(obj)
        beam, springs = section.beam(_modulus(obj)), _joint_stiffness(obj)
        options = {
            "redundant": obj.Redundant,
            "min_clearance": radians(obj.SingularityMargin),
            "min_length": section.shortest,
        }
        return searching.search(
            lambda progress: size_for(outlines[0], beam, springs, progress=progress, **options)
        )


def _section(obj: App.DocumentObject) -> Section:
    def size(name: str) -> float:
        return positive(getattr(obj, name).Value, name)

    if obj.Section == "Bar":
        return Section(size("Width"), size("Thickness"))
    wall = size("Wall") if obj.Section == "Tube" else None
    return Section(size("Diameter"), size("Diameter"), round=True, wall=wall)


def _modulus(obj: App.DocumentObject) -> float:
    """In N/mm²."""
    return 1000 * not_negative(obj.Modulus, "Modulus") or material(obj.Material).modulus / 1e6


def _joint_stiffness(obj: App.DocumentObject) -> float:
    """In N·mm/rad."""
    return 1000 * positive(obj.JointStiffness, "JointStiffness")


def _tip(obj: App.DocumentObject, robot: FiveBar) -> Floats:
    x, y = number(obj.TipX.Value, "TipX"), number(obj.TipY.Value, "TipY")
    if y and not robot.contains((x, y)):
        raise DesignError(
            f"The tip at ({x:g}, {y:g}) is outside the workspace. Change TipX and TipY, or set "
            "both to 0 to have it placed."
        )
    return np.array([x, y]) if y else home(robot, x)
