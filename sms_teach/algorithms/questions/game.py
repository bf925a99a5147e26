"""One round of the question game: a hidden truth, the reader's questions and the advisor's."""

from itertools import islice

from sms_teach.algorithms.questions.advisor import Advisor
from sms_teach.algorithms.questions.interview import Turn, interview, put
from sms_teach.algorithms.questions.ranking import Ask, best_ask, open_questions
from sms_teach.model.instance import Instance


class Round:
    """Both players may ask ``questions`` questions, and hear answers from the same ``truth``."""

    def __init__(self, start: Advisor, truth: Instance, questions: int) -> None:
        self.start, self.truth, self.questions = start.after(start.instance), truth, questions
        self.turns: list[Turn] = []
        self._advice: list[Turn] = []

    def advice(self, turns: int | None = None) -> list[Turn]:
        """The advisor's first turns, or all of them. Each is worked out when first needed."""
        missing = max((turns or self.questions) - len(self._advice), 0)
        so_far = self._advice[-1].advisor if self._advice else self.start
        self._advice += islice(interview(so_far, self.truth, best_ask), missing)
        return self._advice

    @property
    def now(self) -> Advisor:
        return self.turns[-1].advisor if self.turns else self.start

    @property
    def over(self) -> bool:
        return len(self.turns) == self.questions or not self.now.expected

    def open_asks(self) -> set[Ask]:
        return set() if self.over else set(open_questions(self.now.instance))

    def ask(self, ask: Ask) -> None:
        """Put a question. One that is no longer open, as after a double click, costs nothing."""
        if ask in self.open_asks():
            self.turns.append(put(self.now, ask, self.truth))
            self.advice(len(self.turns))  # One turn a click, so that no click is slow.
