"""The command that plays a mechanism."""

import FreeCAD as App

from ...objects.mechanism import require_built
from ..animator import Animator
from ..playback import PlaybackBar
from ..qt import tr
from .base import MechanismCommand


def _play(obj: App.DocumentObject) -> None:
    require_built(obj)
    if Animator.find(obj) is None:
        PlaybackBar(obj)
    Animator.of(obj).toggle()


COMMANDS = [
    MechanismCommand(
        "play",
        tr("Play"),
        tr("Play or pause the mechanism, without changing the document"),
        _play,
        beside_panel=True,
    )
]
