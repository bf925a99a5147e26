"""A budget of steps for work that has no bound of its own."""

from sms_teach.model.errors import BudgetExceeded


class Meter:
    """Counts steps, and raises ``BudgetExceeded`` with ``complaint`` once they pass the budget."""

    def __init__(self, budget: int, complaint: str) -> None:
        self.budget = self.left = budget
        self.complaint = complaint

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.left < 0:
            raise BudgetExceeded(self.complaint)
