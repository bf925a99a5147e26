"""Frozen values: instances, preferences, matchings and their blocking pairs. No I/O."""
