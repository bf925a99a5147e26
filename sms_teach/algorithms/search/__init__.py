"""The branching search: its events, its tree, and replaying one branch."""
