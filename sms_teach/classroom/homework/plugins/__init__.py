"""The parts that nbgrader loads. Only these modules import it."""
