"""Random instances that are harder than the thesis's."""

import numpy as np

import sms_teach as sms


def correlated(n, unknown, seed):
    """Each score is 3 × a common value + the agent's own noise, both standard normal."""
    rng = np.random.default_rng(seed)
    tasks, contractors = (
        dict(enumerate(np.argsort(3 * rng.normal(size=n) + rng.normal(size=(n, n))).tolist()))
        for _ in range(2)
    )
    return sms.Instance.from_dict(tasks, contractors | dict.fromkeys(range(unknown)))


def partial_groups(n, seed, share=0.5):
    """Uniform lists on both sides, in which each gap is ``~`` with probability ``share``."""
    rng = np.random.default_rng(seed)

    def groups():
        gaps = np.flatnonzero(rng.random(n - 1) >= share) + 1
        return [group.tolist() for group in np.split(rng.permutation(n), gaps)]

    return sms.Instance.from_dict(*({agent: groups() for agent in range(n)} for _ in range(2)))
