"""What installing the package adds to Jupyter, so that a lesson is live when it opens."""
