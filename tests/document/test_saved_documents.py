"""A document that a release saved opens whole in this one, moves, and can be edited."""

import FreeCAD as App
import numpy as np
import pytest

from mechsyn_wb.objects import migrations
from mechsyn_wb.objects.mechanism import is_mechanism
from mechsyn_wb.placements import to_matrix
from support.mechanisms import unsettled
from support.saved import SAVED


def described(mechanism):
    return {
        part.PartName: [part.Shape.Volume, *to_matrix(part.Placement).ravel()]
        for part in mechanism.Parts
    }


def test_there_is_a_document_of_every_format():
    formats = {int(path.stem.split("-")[1]) for path in SAVED}
    assert formats == set(range(1, migrations.FORMAT + 1))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_rebuilding_gives_the_saved_parts(doc, path):
    opened = App.openDocument(str(path))
    mechanisms = [obj for obj in opened.Objects if hasattr(obj, "PartNames")]
    assert mechanisms
    assert all(map(is_mechanism, mechanisms))
    as_saved = list(map(described, mechanisms))
    opened.recompute()  # FreeCAD asks for this itself, if an earlier release wrote the file.
    assert unsettled(opened) == []
    for mechanism, saved in zip(mechanisms, as_saved):
        mechanism.BuiltFrom = ""
        mechanism.touch()
        opened.recompute()
        assert unsettled(opened) == []
        assert mechanism.Format == migrations.FORMAT
        rebuilt = described(mechanism)
        assert list(rebuilt) == list(saved)
        np.testing.assert_allclose(list(rebuilt.values()), list(saved.values()), 1e-3, 1e-5)
