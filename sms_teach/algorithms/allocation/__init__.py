"""Allocating a class: the four rules, the lottery, late changes, and the result."""
