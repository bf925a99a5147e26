"""An event, a pair or a result, as a sentence."""
