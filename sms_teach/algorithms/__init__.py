"""Everything that searches: for matchings, for lies that pay, and for questions to ask."""
