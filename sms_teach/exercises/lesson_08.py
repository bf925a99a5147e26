"""Lesson 08: questions, and how an answer changes the odds."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, permutations
from typing import Any

from sms_teach.algorithms.questions.ranking import Question, best_questions
from sms_teach.algorithms.stable.enumeration import stable_partners
from sms_teach.exercises import answers, evidence
from sms_teach.exercises.definition import FRACTION, INSTANCE, function, problem, value
from sms_teach.exercises.functions import check_function
from sms_teach.exercises.notes import Block, Code, Wrong
from sms_teach.formats.text.reader import parse
from sms_teach.model.instance import Instance
from sms_teach.model.names import counted
from sms_teach.model.pairs import expected_pairs

Answers = Sequence[tuple[str, str]]
MOST_LISTED = 12


def _require_chance(
    claimed: Fraction, names: Sequence[str], known: Answers, first: str, second: str
) -> list[Block]:
    """Meet a wrong probability with the lists that refute it. Returns those that prove it."""

    def fits(order: Sequence[str], facts: Answers) -> bool:
        return all(order.index(a) < order.index(b) for a, b in facts)

    def listing(orders: Sequence[Sequence[str]]) -> Code:
        more = [f"... and {len(orders) - MOST_LISTED} more"] * (len(orders) > MOST_LISTED)
        return Code("\n".join([*(" < ".join(order) for order in orders[:MOST_LISTED]), *more]))

    orders = [order for order in permutations(names) if fits(order, known)]
    ahead = [order for order in orders if fits(order, [(first, second)])]
    truth = Fraction(len(ahead), len(orders))
    lead = f"{counted(len(orders), 'list fits', 'lists fit')} the answers, and"
    if answers.near(claimed, truth):
        return [f"{lead} {first} beats {second} in {len(ahead)}:", listing(ahead)]
    if claimed < truth:
        shown = ahead[: int(claimed * len(orders)) + 1]
        verdict = f"{claimed} is too low. {lead} {first} beats {second}"
    else:
        behind = [order for order in orders if order not in ahead]
        shown = behind[: int((1 - claimed) * len(orders)) + 1]
        verdict = f"{claimed} is too high. {lead} {second} beats {first}"
    raise Wrong(f"{verdict} in at least {len(shown)}:", listing(shown))


@problem(
    "8.1",
    "Answers change the odds",
    "c1 began with no idea how it ranks t1, t2, t3 and t4. It has since answered `t1 < t2` and "
    "`t1 < t3`, and has never been asked about t4. What is the probability that it prefers t2 "
    "to t4?",
    form=FRACTION,
    hints=[
        "Every list that fits both answers is as likely as any other. Write them down.",
        "There are two orders of t1, t2 and t3, and t4 can go into four places in each.",
    ],
    why="In `t1 < t2 < t3`, two of the four places for t4 come after t2. In `t1 < t3 < t2`, one "
    "does. That is 3 of 8: losing once has made t2 likelier to lose again.",
    solution='answer = "3/8"',
)
def changed_odds(answer: object) -> list[Block]:
    names, known = ["t1", "t2", "t3", "t4"], [("t1", "t2"), ("t1", "t3")]
    return _require_chance(answers.as_chance(answer), names, known, "t2", "t4")


def _outcomes(instance: Instance, question: Question) -> list[Block]:
    """The best weakly stable matching after each of the two answers."""
    drawings: list[Block] = []
    for better, worse in permutations(question.options):
        told = instance.with_answer(question.agent, better, worse, question.side)
        least, best = min((expected_pairs(told, one), one) for one in stable_partners(told))
        title = f"If {better} < {worse}: expect {least}"
        pairs = evidence.pairs_of(told, best, "super")
        drawings.append(evidence.picture(told, best, pairs, title=title, lists=False))
    return drawings


CURIOUS = parse("""
    t1: c2 < c3 < c1
    t2: c2 < c1 < c3
    t3: c3 < c2 < c1

    c1: unknown
    c2: unknown
    c3: t3 < t1 < t2
""")


@problem(
    "8.2",
    "Your one question",
    "You may ask one contractor to order two tasks, and you then choose the weakly stable matching "
    "that expects the fewest blocking pairs. Which question leaves the fewest, on average?",
    CURIOUS,
    form=value('the contractor and the two tasks, such as `("c1", "t2", "t3")`'),
    hints=[
        "A contractor's opinion matters only if more than one task wants it.",
        "Run Gale-Shapley. Where does it stop for want of an answer?",
    ],
    why="That is the only fork. With its answer Gale-Shapley runs to the end, and no pair is left.",
    solution='answer = ("c2", "t1", "t2")',
)
def one_question(answer: object) -> list[Block]:
    questions = best_questions(CURIOUS)
    if isinstance(answer, Question):
        answer = (answer.agent, *answer.options)
    names = answers.as_items(answer, "a contractor and two tasks")
    if len(names) != 3:
        raise Wrong(f"A question is a contractor and two tasks, not {answers.shown(answer)}.")
    agent = CURIOUS.contractors[answers.as_member(CURIOUS.contractor_side, names[0])]
    options = tuple(
        CURIOUS.tasks[i] for i in sorted(answers.as_order(CURIOUS.task_side, names[1:]))
    )
    asked = next((one for one in questions if (one.agent, one.options) == (agent, options)), None)
    if asked is None:
        raise Wrong(f"{agent} has told you that already, so its answer would change nothing.")
    words = (
        f"Before the question you expect {questions.expected_now} of a pair, and after it "
        f"{asked.expected_after} on average."
    )
    if asked.expected_after > questions[0].expected_after:
        raise Wrong(f"{words} Another question leaves less.", *_outcomes(CURIOUS, asked))
    return [words, *_outcomes(CURIOUS, asked)]


def _chance_cases() -> Iterator[tuple[list[str], list[tuple[str, str]], str, str]]:
    for n, most in ((2, 1), (3, 2), (4, 3)):
        names = [f"t{i + 1}" for i in range(n)]
        for count in range(most + 1):
            for known in combinations(combinations(names, 2), count):
                yield from ((names, list(known), a, b) for a, b in permutations(names, 2))


@problem(
    "8.3",
    "Write chance",
    "Write a function that gives the probability of one comparison, for a contractor that began "
    "wholly unknown and has answered some questions.",
    form=function(
        "chance(names, answers, a, b)",
        "The probability that a is preferred to b.",
        '`names` is a list of up to four tasks. `answers` is a list such as `[("t1", "t2")]`, '
        "which says `t1 < t2`.",
    ),
    hints=[
        "`itertools.permutations(names)` gives every list that the contractor might hold.",
        "Keep those that fit every answer, and count how many of them put `a` before `b`.",
    ],
    why="Counting the lists that fit needs no special case, not even for a chain of answers.",
    solution="""
        from itertools import permutations


        def chance(names, answers, a, b):
            fitting = [
                order
                for order in permutations(names)
                if all(order.index(x) < order.index(y) for x, y in answers)
            ]
            return sum(order.index(a) < order.index(b) for order in fitting) / len(fitting)
    """,
)
def chance(answer: object) -> str:
    def judge(result: Any, *case: Any) -> None:
        _require_chance(answers.as_chance(result), *case)

    return check_function(answer, _chance_cases(), judge)


@problem(
    "8.4",
    "A question that hurts",
    "Can it be better not to know? Build an instance, with at most four a side, in which some "
    "question leaves more expected blocking pairs than there were before it. As ever, the matching "
    "must be weakly stable by all that is known.",
    form=INSTANCE,
    hints=[
        "An answer can turn a possible pair into a certain one, and so forbid the best matching.",
        "You want an optimum with one pair, where every other candidate has three or more.",
        "`sms.best_questions(inst)[-1]` is the worst question. Try it on "
        "`sms.random_instance(4, unknown=3, seed=seed)` for many seeds.",
    ],
    why="The optimum has one pair, (t1, c1), and expects 1/2. Ask c1 about t1 and t4: one answer "
    "clears the pair, but the other forces a matching that expects 4/3. The mean is 2/3.",
    solution='''
        answer = """
        t1: c1 < c2 < c4 < c3
        t2: c4 < c3 < c1 < c2
        t3: c3 < c1 < c4 < c2
        t4: c1 < c3 < c4 < c2

        c1: unknown
        c2: unknown
        c3: unknown
        c4: t1 < t3 < t4 < t2
        """
    ''',
)
def harmful_question(answer: object) -> list[Block]:
    instance = answers.as_instance(answer, most=4)
    questions = best_questions(instance)
    if not questions or questions.expected_now is None:
        raise Wrong("There is no question to ask: no list of yours has an order that is unknown.")
    worst, now = questions[-1], questions.expected_now
    words = (
        f'Your instance expects {now}. Its worst question asks {worst.agent} "{worst.wording}" and '
        f"leaves {worst.expected_after} on average."
    )
    if worst.expected_after <= now:
        raise Wrong(words, *_outcomes(instance, worst))
    moral = "The harm comes from the rule that a pair known to block may not stand."
    return [words, moral, *_outcomes(instance, worst)]
