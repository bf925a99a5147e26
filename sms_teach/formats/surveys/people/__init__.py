"""Who the names in a survey are."""
