"""How FreeCAD finds a MechSyn that pip installed. A copy in the Mod folder has `Init.py`."""
