"""Drawings: each is laid out once, as a scene, then painted as a Figure or as live SVG."""
