"""The panel of a linkage that guides a part through poses, with pivots to place by hand."""

from ..by_hand.editor import PivotEditor
from ..qt import tr
from .linkage import LinkagePanel


class GuidedPanel(LinkagePanel):
    """Adds the pivots, and paints where they may lie for as long as it is open."""

    def add_own_boxes(self) -> None:
        self.pivots = PivotEditor(self)
        self.add_box(tr("Pivots"), self.pivots.table)

    def refresh(self) -> None:
        super().refresh()
        self.pivots.refresh(self.task)

    def cleanup(self) -> None:
        super().cleanup()
        self.pivots.close()
