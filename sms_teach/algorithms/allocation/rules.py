"""The rules' names, and what each does in a few words."""

from typing import Literal, TypeAlias

Rule: TypeAlias = Literal["fewest_pairs", "greedy", "generous", "lottery"]
RULES: dict[Rule, str] = {
    "fewest_pairs": "the fewest strong blocking pairs",
    "greedy": "the most first choices, then the most second choices, and so on",
    "generous": "the fewest at the worst choice, then at the next worst, and so on",
    "lottery": "a lottery settles every order that is unknown or tied",
}


def rule_name(rule: Rule) -> str:
    """The rule in a sentence, such as "the greedy rule"."""
    return {"lottery": "the lottery", "fewest_pairs": "the rule of fewest pairs"}.get(
        rule, f"the {rule} rule"
    )
