"""Proposals and the branch tree, enumeration, the exact solver, lies and questions."""
