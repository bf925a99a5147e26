"""Shapes, fonts and colours, and painting them as SVG or on a matplotlib Figure."""
