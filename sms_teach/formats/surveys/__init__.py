"""One side of an instance from a table or a PrefLib file, and two sides put together."""
