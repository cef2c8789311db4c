"""DXF and SVG, read back by other programs and compared with the solids."""

import cmath
import math
import re
from itertools import combinations
from xml.etree import ElementTree

import ezdxf
import FreeCAD as App
import numpy as np
import Part
import pytest
from ezdxf.lldxf.encoding import decode_dxf_unicode

from mechsyn import DesignError
from mechsyn_wb import export
from support.solids import mechanism_of
from support.stacking import GALLERY, moved

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = '=크랭크 "A/B" <&> 100%%d ^J'


def dxf_faces(path):
    """The parts in a DXF file, as FreeCAD's faces."""
    edges = []
    for entity in ezdxf.readfile(path).modelspace().query('*[layer=="CUT"]'):
        if entity.dxftype() == "LINE":
            edges.append(Part.makeLine(entity.dxf.start.xyz, entity.dxf.end.xyz))
        else:
            ends = (
                (entity.dxf.start_angle, entity.dxf.end_angle) if entity.dxftype() == "ARC" else ()
            )
            center = App.Vector(*entity.dxf.center)
            edges.append(Part.makeCircle(entity.dxf.radius, center, App.Vector(0, 0, 1), *ends))
    wires = [Part.Wire(group) for group in Part.sortEdges(edges)]
    assert all(wire.isClosed() for wire in wires)
    return Part.makeFace(wires, "Part::FaceMakerBullseye").Faces


def svg_area(path_data):
    """The area of a path's first outline less those of its holes, by the shoelace formula."""
    areas = []
    for command, text in re.findall(r"([MLA])([^MLAZ]*)", path_data):
        *flags, x, y = map(float, text.split())
        end = complex(x, y)
        if command == "M":
            areas.append(0.0)
            origin = start = end
        areas[-1] += ((start - origin).conjugate() * (end - origin)).imag / 2
        if command == "A":
            radius, _, _, large, clockwise = flags
            angle = 2 * math.asin(min(abs(end - start) / (2 * radius), 1))
            angle = math.tau - angle if large else angle
            areas[-1] += (1 if clockwise else -1) * radius**2 * (angle - math.sin(angle)) / 2
        start = end
    return abs(areas[0]) - sum(map(abs, areas[1:]))


def flat_areas(mechanism, captions):
    """The area of each captioned part, from its solid."""
    parts = {part.Label: part.Shape for part in mechanism.Parts}
    pairs = (caption.removesuffix(" mm").rpartition(", ") for caption in captions)
    return [parts[label].Volume / float(thickness) for label, _, thickness in pairs]


def dxf_captions(path):
    texts = ezdxf.readfile(path).modelspace().query("TEXT")
    return [decode_dxf_unicode(text.dxf.text) for text in texts]


@pytest.mark.parametrize(
    ("name", "scale"), [("drag link", 40), ("shaper", 0.1), ("gears", 40), ("chain", 10_000)]
)
def test_dxf_holds_every_flat_part_at_true_scale_and_apart(doc, tmp_path, name, scale):
    mechanism = mechanism_of(moved(GALLERY[name](), scale), doc, InputAngle=70)
    (path,) = export.dxf(mechanism, tmp_path / "parts.dxf")
    drawing = ezdxf.readfile(path)
    assert drawing.units == ezdxf.units.MM
    assert not drawing.audit().has_errors
    assert {e.dxftype() for e in drawing.modelspace()} == {"LINE", "ARC", "CIRCLE", "TEXT"}
    captions, faces = dxf_captions(path), dxf_faces(path)
    labels = {caption.rpartition(", ")[0] for caption in captions}
    assert labels >= {part.Label for part in mechanism.Parts if part.Role != "pin"}
    assert not any(label.startswith(("Pin", "Motor shaft", "Chain link")) for label in labels)
    expected = sorted(flat_areas(mechanism, captions))
    assert sorted(face.Area for face in faces) == pytest.approx(expected, rel=1e-3)
    boxes = [face.optimalBoundingBox() for face in faces]
    assert not any(first.intersect(second) for first, second in combinations(boxes, 2))


def test_svg_is_in_millimeters_with_the_same_outlines(doc, tmp_path):
    mechanism = mechanism_of(moved(GALLERY["gears"](), 40), doc)
    root = ElementTree.parse(export.svg(mechanism, tmp_path / "parts.svg")[0]).getroot()
    _, _, width, height = root.get("viewBox").split()
    assert (root.get("width"), root.get("height")) == (f"{width}mm", f"{height}mm")
    paths = list(root.iter(f"{SVG}path"))
    expected = flat_areas(mechanism, [path.find(f"{SVG}title").text for path in paths])
    assert [svg_area(path.get("d")) for path in paths] == pytest.approx(expected, rel=1e-4)


def test_a_spline_becomes_arcs_within_a_micron_and_is_not_mirrored(doc, tmp_path):
    mechanism = mechanism_of(moved(GALLERY["crank-rocker"](), 40), doc)
    angles = np.linspace(0, math.tau, 24, endpoint=False)
    points = [cmath.rect(300 + 40 * math.sin(a) + 25 * math.cos(2 * a + 1), a) for a in angles]
    spline = Part.BSplineCurve()
    spline.interpolate([App.Vector(z.real, z.imag, 0) for z in points], PeriodicFlag=True)
    disc = Part.Face(Part.Wire(spline.toShape()))
    hub = Part.makeCylinder(30, 25)
    mechanism.Parts[0].Shape = disc.extrude(App.Vector(0, 0, 10)).fuse(hub).removeSplitter()
    (path,) = export.dxf(mechanism, tmp_path / "cam.dxf")
    assert "Base plate, 25 mm with steps" in dxf_captions(path)
    (step,) = ezdxf.readfile(path).modelspace().query('*[layer=="STEPS"]')
    assert step.dxf.radius == pytest.approx(30)
    face = max(dxf_faces(path), key=lambda face: face.Area)
    face.translate(disc.optimalBoundingBox().Center - face.optimalBoundingBox().Center)
    assert 8 < len(face.Edges) < 200
    for edge in face.Edges:
        point = edge.valueAt(0.7 * edge.FirstParameter + 0.3 * edge.LastParameter)
        assert (spline.value(spline.parameter(point)) - point).Length < 1e-3


def test_labels_stay_text(doc, tmp_path):
    mechanism = mechanism_of(moved(GALLERY["crank-rocker"](), 40), doc)
    doc.getObjectsByLabel("Crank")[0].Label = AWKWARD
    assert f"{AWKWARD}, 6 mm" in dxf_captions(export.dxf(mechanism, tmp_path / "a.dxf")[0])
    root = ElementTree.parse(export.svg(mechanism, tmp_path / "a.svg")[0]).getroot()
    assert f"{AWKWARD}, 6 mm" in [text.text for text in root.iter(f"{SVG}text")]


def test_a_failed_export_keeps_the_old_file(doc, tmp_path):
    mechanism = mechanism_of(GALLERY["crank-rocker"](), doc)
    old = tmp_path / "parts.dxf"
    old.write_text("old")
    with pytest.raises(DesignError, match=r"must end in \.svg"):
        export.svg(mechanism, old)
    for part in mechanism.Parts:
        part.Shape = Part.makeSphere(1)
    with pytest.raises(DesignError, match="has no flat parts"):
        export.dxf(mechanism, old)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
