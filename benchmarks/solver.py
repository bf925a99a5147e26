"""The solver and Gale-Shapley beside their baselines. Prints the tables of docs/speed.md.

    uv run --group algmatch python -m benchmarks.solver [PART ...]

Times are wall-clock, on one core except for the trials. Making an instance is not timed. The run
stops if we and a baseline disagree. The part `table` prints the rows of docs/table-a1.md as well.
"""

import argparse
import random
import re
import sys
import threading
from concurrent.futures import ProcessPoolExecutor
from math import sqrt
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean, median
from time import perf_counter

import sms_teach as sms
from sms_teach.experiments.trials import Trial

LIMIT = 60


def timed(work, *arguments, **options):
    start = perf_counter()
    result = work(*arguments, **options)
    return perf_counter() - start, result


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles):
    print()
    row(*titles)
    print("|---" + "|--:" * (len(titles) - 1) + "|")


def seconds(value):
    return f"{value:.3f} s" if value < 0.1 else f"{value:.2f} s" if value < 3 else f"{value:.1f} s"


def ours(inst):
    return timed(sms.solve, inst, time_limit=LIMIT, progress=False)


def textbook(inst):
    try:
        return timed(lambda: sms.experiments.textbook_model(inst).solve(LIMIT))
    except sms.BudgetExceeded:
        return LIMIT, None


def outcome(best):
    if best is None:
        return "no matching"
    return f"{best.cost}, proved" if best.optimal else f"{best.cost}, bound {best.lower_bound}"


def race(inst):
    """Our time and result, then the textbook model's."""
    (taken, best), (plain, other) = ours(inst), textbook(inst)
    if other and max(best.lower_bound, other.lower_bound) > min(best.cost, other.cost):
        raise SystemExit(f"The textbook model disagrees: {outcome(best)}; {outcome(other)}.")
    return taken, best, plain, other


def hundred(seeds):
    heading("n = 100", "`solve`", "Textbook", "Ratio", "Proved equal")
    ratios = []
    for unknown in (10, 30, 50, 80):
        runs = [race(sms.random_instance(100, unknown, seed)) for seed in seeds]
        taken, plain = (geometric_mean(run[part] for run in runs) for part in (0, 2))
        equal = sum(bool(best.optimal and other and other.optimal) for _, best, _, other in runs)
        ratios.append(plain / taken)
        cells = seconds(taken), seconds(plain), f"{ratios[-1]:.0f} ×", f"{equal} of {len(runs)}"
        row(f"{unknown} unknown", *cells)
    row("Geometric mean", "", "", f"{geometric_mean(ratios):.0f} ×", "")


def thirty(seeds):
    """Ten times the seeds, since it is the rare slow case that matters here."""
    heading("n = 30, each p", "Cases", "Median", "Slowest", "Over 0.3 s", "Textbook on the slowest")
    cases = [Trial(0, 30, k, i).instance() for k in range(0, 31, 3) for i in range(10 * len(seeds))]
    times = [ours(inst)[0] for inst in cases]
    plain = race(cases[times.index(max(times))])[2]
    slow = sum(taken > 0.3 for taken in times)
    row("`solve`", len(cases), seconds(median(times)), seconds(max(times)), slow, seconds(plain))


def alone(n, unknown, seed):
    """In a new process, so that the peak memory (from Linux) is this case's own."""
    inst = sms.random_instance(n, unknown, seed)
    warm_up()
    guess = timed(sms.experiments.naive_matching, inst, seed)[0]
    taken, best = ours(inst)
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1]
    return taken, guess, best.cost - best.lower_bound, int(peak) * 1024 / 1e6


def large(seeds):
    """The textbook model is out of reach, so the baseline is one guess, which proves nothing."""
    heading("n, p", "Median", "Slowest", "Median ÷ one guess", "Proved", "Widest gap", "Memory")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for n, tenths in [*((500, tenths) for tenths in range(1, 11)), (1000, 5), (2000, 5)]:
            runs = [pool.submit(alone, n, n * tenths // 10, seed).result() for seed in seeds]
            times, guesses, gaps, peaks = zip(*runs, strict=True)
            row(
                f"{n:,}, {tenths / 10}",
                seconds(median(times)),
                seconds(max(times)),
                f"{median(times) / median(guesses):.1f}",
                f"{gaps.count(0)} of {len(runs)}",
                max(gaps),
                f"{max(peaks):,.0f} MB",
            )


def hard(seeds):
    heading("n = 100", "Seed", "`solve`", "Its pairs", "Textbook", "Its pairs")
    kinds = {
        "Correlated, 20 unknown": lambda seed: sms.experiments.correlated_instance(100, 20, seed),
        "Correlated, 50 unknown": lambda seed: sms.experiments.correlated_instance(100, 50, seed),
        "Groups on both sides": lambda seed: sms.experiments.grouped_instance(100, seed),
    }
    for title, make in kinds.items():
        for seed in seeds:
            taken, best, plain, other = race(make(seed))
            row(title, seed, seconds(taken), outcome(best), seconds(plain), outcome(other))


def by_sms_teach(tasks, contractors):
    return sms.gale_shapley(sms.Instance.from_dict(tasks, contractors))


def by_algmatch(tasks, contractors):
    from algmatch import SM

    found = SM(dictionary={"men": tasks, "women": contractors}).get_stable_matching()
    return {man[1:]: woman[1:] for man, woman in found["man_sided"].items()}


def by_matching(tasks, contractors):
    """It copies its linked players by recursion, so it needs a thread with a deep stack."""
    from matching.games import StableMarriage

    found = {}

    def work():
        found.update(StableMarriage.create_from_dictionaries(tasks, contractors).solve())

    sys.setrecursionlimit(10**6)
    threading.stack_size(2**28)
    thread = threading.Thread(target=work)
    thread.start()
    thread.join()
    return {str(task.name): str(partner.name) for task, partner in found.items()}


def proposals(_):
    heading(
        "n", "`from_dict` and `gale_shapley`", "`algmatch`", "`matching`", "Ratio to the faster"
    )
    ways = by_sms_teach, by_algmatch, by_matching
    for way in ways:
        way({0: [0]}, {0: [0]})  # Imports are not timed.
    for n in (500, 1000):
        rng = random.Random(n)
        sides = [{i: rng.sample(range(n), n) for i in range(n)} for _ in "tc"]
        times, results = zip(*(timed(way, *sides) for way in ways), strict=True)
        if not dict(results[0]) == results[1] == results[2]:
            raise SystemExit(f"The libraries disagree at n = {n}.")
        row(f"{n:,}", *map(seconds, times), f"{min(times[1:]) / times[0]:.0f} ×")


def table(_):
    heading("6,600 trials", "Two jobs", "One job", "Proved", "RMS z", "Largest z", "Naive mean z")
    tables = {}
    for rounding in ("exact", "drifting"):
        two, frame = timed(sms.run_experiment, jobs=2, rounding=rounding, progress=False)
        one, same = timed(sms.run_experiment, jobs=1, rounding=rounding, progress=False)
        if not frame.equals(same):
            raise SystemExit("The number of jobs changed the frame.")
        tables[rounding] = both = sms.experiments.compare_with_thesis(frame)
        z = both.proposed_z.dropna()
        scores = sqrt((z**2).mean()), z.abs().max(), both.naive_z.mean()
        proved = f"{frame.proved.sum():,}"
        row(rounding, seconds(two), seconds(one), proved, *(f"{score:.2f}" for score in scores))
    heading("n", "p", "k", "Naive: thesis", "ours", "Proposed: thesis", "ours", "z", "z, drifting")
    for own, drifting in zip(*(t.itertuples() for t in tables.values()), strict=True):
        means = own.naive_thesis, own.naive_ours, own.proposed_thesis, own.proposed_ours
        scores = [f"{own.proposed_z:+.1f}" if own.k else ""]
        scores.append(f"{drifting.proposed_z:+.1f}" if drifting.k != own.k else "")
        row(own.n, own.p, own.k, *(f"{mean:.2f}" for mean in means), *scores)


def warm_up():
    """Load SciPy and HiGHS, which a kernel does once."""
    sms.solve(sms.random_instance(20, 5, seed=0))


PARTS = {part.__name__: part for part in (hundred, thirty, large, hard, proposals, table)}


def main():
    parser = argparse.ArgumentParser(description="Time the solver beside its baselines.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}")
    parser.add_argument("--seeds", type=int, default=5, help="random instances for each row")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"There is no part {unknown.pop()}. Use {', '.join(PARTS)}.")
    warm_up()
    for name in given.parts or PARTS:
        PARTS[name](range(given.seeds))


if __name__ == "__main__":
    main()
