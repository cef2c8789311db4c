"""Placing a guided linkage's pivots by hand: painted regions, dragging, typing and snapping."""
