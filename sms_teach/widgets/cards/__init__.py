"""The cards of a lesson: predictions, exercises, and the list of what is solved."""
