"""Charts of numbers: their common axes, histograms, and the choices that people got."""
