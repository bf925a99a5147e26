"""The probability that a matching is stable, and the matching for which it is highest."""
