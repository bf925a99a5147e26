"""A result for people who were not there: its summary, its files, and pseudonyms."""
