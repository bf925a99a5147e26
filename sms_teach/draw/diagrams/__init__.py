"""Pictures of matchings, trees, lattices and completions."""
