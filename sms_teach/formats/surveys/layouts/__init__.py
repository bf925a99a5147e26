"""From rows to rankings: what each column means."""
