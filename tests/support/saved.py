"""Documents saved by released versions: one or more of each format. They never change."""

from pathlib import Path

SAVED = sorted((Path(__file__).parent.parent / "saved").glob("*.FCStd"))
