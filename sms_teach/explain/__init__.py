"""The words in which the package tells what happened, and why."""
