"""The Lab and its four parts, which also work alone."""
