# FreeCAD restores a saved mechanism only if its package has been imported.
import mechsyn_wb  # noqa: F401
