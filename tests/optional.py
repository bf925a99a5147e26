"""Libraries that a plain install lacks."""

import os
from importlib import import_module

import pytest


def library(name, option):
    """The module. Without it a test skips, except in CI, where it fails."""
    if os.environ.get("CI"):
        return import_module(name)
    return pytest.importorskip(name, reason=f"To run this test: uv run {option} pytest")
