"""Blocking pairs against questions asked, for three ways to choose the questions."""

from collections.abc import Iterator
from itertools import islice

import pandas as pd
from tqdm import tqdm

from sms_teach.algorithms.questions.advisor import ADVICE_BUDGET, Advisor
from sms_teach.algorithms.questions.interview import Policy, interview
from sms_teach.algorithms.questions.ranking import Ask, best_ask, fork_ask, open_questions
from sms_teach.algorithms.solver.deadline import QUIET_SECONDS
from sms_teach.experiments.trials import Trial
from sms_teach.model.completions import random_completion, seeded
from sms_teach.model.errors import check_count
from sms_teach.model.limits import MOST_A_SIDE
from sms_teach.model.pairs import expected_pairs

COLUMNS = ["n", "k", "trial", "policy", "questions", "expected_pairs", "true_pairs"]
MOST_QUESTIONS, MOST_TRIALS = 100, 10_000


def _at_random(seed: int) -> Policy:
    rng = seeded(seed)

    def policy(advisor: Advisor) -> Ask:
        asks = list(open_questions(advisor.instance))
        return asks[int(rng.random() * len(asks))]

    return policy


def _rows(trial: Trial, questions: int, budget: int) -> Iterator[tuple[object, ...]]:
    start = Advisor(trial.instance(), budget)
    truth = random_completion(start.instance, trial.seed_for("truth"))
    policies: dict[str, Policy] = {
        "random": _at_random(trial.seed_for("questions")),
        "forks": lambda advisor: fork_ask(advisor.instance),
        "advisor": best_ask,
    }
    for name, policy in policies.items():
        turns = islice(interview(start, truth, policy), questions)
        stages = [start, *(turn.advisor for turn in turns)]
        scores = [(float(s.expected), int(expected_pairs(truth, s.best))) for s in stages]
        for asked in range(questions + 1):
            yield trial.n, trial.k, trial.number, name, asked, *scores[min(asked, len(scores) - 1)]


def run_question_experiment(
    n: int = 6,
    unknown: int = 3,
    questions: int = 8,
    trials: int = 100,
    seed: int = 0,
    *,
    budget: int = ADVICE_BUDGET,
    progress: bool = True,
) -> pd.DataFrame:
    """A row for each trial, policy and number of questions, from 0 to ``questions``.

    A trial is a random instance with a hidden truth, the same for all three policies. "random"
    asks any open question, "forks" the one at the search's first fork, and "advisor" the first of
    ``best_questions``. ``expected_pairs`` is the least among the weakly stable matchings, given
    the answers, and ``true_pairs`` is how many pairs truly block that matching. A policy stops at
    0 expected pairs. Each question costs up to one ``best_questions``, and raises
    ``BudgetExceeded`` past ``budget`` steps.

    >>> frame = run_question_experiment(n=4, unknown=2, questions=3, trials=5)
    >>> list(frame.columns)
    ['n', 'k', 'trial', 'policy', 'questions', 'expected_pairs', 'true_pairs']
    >>> len(frame) == 5 * 3 * 4
    True
    """
    n = check_count("n", n, most=MOST_A_SIDE["The question experiment"])
    unknown = check_count("unknown", unknown, least=0, most=n)
    questions = check_count("questions", questions, most=MOST_QUESTIONS)
    numbers = range(check_count("trials", trials, most=MOST_TRIALS))
    seed, budget = check_count("seed", seed, least=0), check_count("budget", budget)
    rows: list[tuple[object, ...]] = []
    for i in tqdm(numbers, unit="trial", delay=QUIET_SECONDS, leave=False, disable=not progress):
        rows += _rows(Trial(seed, n, unknown, i), questions, budget)
    return pd.DataFrame(rows, columns=COLUMNS)
