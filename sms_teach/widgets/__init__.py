"""Widgets: plain state objects, and thin HTML views on them."""
