"""The solver's stages for several places, for supervisors, and for the rules of ``allocate``.

With one place each, a contractor's cell says whom it holds, and so all that it wants. With several
it does not, so this model gives each contractor and supervisor *cut-offs* as well: "it is full, and
holds nobody below this point of its list". ``plan.best_by`` is the way in.
"""
