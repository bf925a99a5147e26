"""Invented classes for the benchmarks: some projects are much more popular than others."""

import random

import sms_teach as sms


def chosen(rng, weights, count):
    """So many different projects, the popular ones more often and earlier."""
    order = sorted(range(len(weights)), key=lambda p: rng.expovariate(weights[p]))
    return [f"p{project}" for project in order[:count]]


def invented(
    seed,
    students,
    projects,
    *,
    ranked=5,
    places=(1, 4),
    rest="unknown",
    replying=0.0,
    silent=0.0,
    supervisors=0,
):
    """The arguments of ``Instance.from_dict``.

    Each student ranks some projects, except the share that is ``silent``. The share ``replying`` of
    the projects or supervisors rank the students by a common mark with as much noise of their own.
    A supervisor takes four fifths of its projects' places. A project's popularity is lognormal.
    """
    rng = random.Random(seed)
    weights = [rng.lognormvariate(0, 0.7) for _ in range(projects)]
    tasks = {
        f"s{i}": None if rng.random() < silent else chosen(rng, weights, ranked)
        for i in range(students)
    }
    marks = {name: rng.random() for name in tasks}
    capacities = {f"p{i}": rng.randint(*places) for i in range(projects)}
    teams = [list(capacities)[i :: supervisors or projects] for i in range(supervisors or projects)]
    contractors = {}
    for team in teams:
        names = list(tasks)
        if rest == "unacceptable":
            names = [name for name in names if not set(team).isdisjoint(tasks[name] or team)]
        ranking = sorted(names, key=lambda name: marks[name] + rng.random())
        contractors |= dict.fromkeys(team, ranking if rng.random() < replying else None)
    limits = {
        f"l{i}": {"projects": team, "capacity": round(0.8 * sum(map(capacities.get, team)))}
        for i, team in enumerate(teams[:supervisors])
    }
    return {
        "tasks": tasks,
        "contractors": {name: contractors[name] for name in capacities},
        "unlisted": rest,
        "capacities": capacities,
        "supervisors": limits,
    }


def invented_class(seed, students, projects, **options):
    return sms.Instance.from_dict(**invented(seed, students, projects, **options))
