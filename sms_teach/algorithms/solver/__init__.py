"""The exact solver. ``api.solve`` is the way in, and ``optimise`` calls each stage in turn.

The stages here rest on one place for everyone. Those for several places are in ``places``.
docs/solver.md works through a small example. These words are used throughout:

cell
    A task with a contractor, or one agent alone. A matching puts each agent in exactly one cell.
grid
    An array with a value for each cell. Its last row and its last column stand for "alone".
price
    The part of the cost that depends on one cell only.
constraint
    A row of the linear programme, about one pair: at least one of the two is *satisfied* with its
    own partner, or else a *penalty* is paid.
relaxation
    The linear programme in which a cell may be chosen by any fraction from 0 to 1.
surplus
    A cell's reduced cost in the relaxation. Every matching costs at least the relaxation's bound
    plus the surpluses of its cells.
incumbent
    The best matching found so far.
"""
