"""``Upload``: from survey files to a downloaded result, with no code."""
