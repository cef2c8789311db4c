"""Parametric document objects. Their module and class names are saved in users' files."""
