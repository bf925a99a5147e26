"""All the stable matchings: listing them, their lattice, and the completions behind them."""
