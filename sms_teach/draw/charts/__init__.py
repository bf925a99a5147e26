"""Charts of numbers: experiments, and the choices that people got."""
