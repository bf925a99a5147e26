"""The text format, read and written."""
