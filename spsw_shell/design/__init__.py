"""Sizing: beams, holes, and walls by force and by ductility."""
