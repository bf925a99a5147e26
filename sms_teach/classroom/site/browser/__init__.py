"""The Python that runs in the reader's browser. ``web/worker.js`` starts it."""
