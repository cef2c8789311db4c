"""Sketches, bodies and tables, read into arrays."""
