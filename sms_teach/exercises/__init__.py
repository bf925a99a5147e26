"""The exercises: each has a question, a checker, hints and a solution. See ``sms.exercise``."""
