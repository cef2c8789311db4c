"""Commands, panels, view providers, overlays and plots: all that imports Qt or pivy."""
