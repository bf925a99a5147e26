"""Reading 100 and 1,000 a side, in each format. Prints a Markdown table.

    python -m benchmarks.reading [FORMAT ...]

Every list is complete and strict. The baseline only splits the same files into cells: with the
csv module, json, openpyxl or str.split. The exit status is 1 if time or memory grew faster than
the files did, by more than the margin for noise.
"""

import csv
import json
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import openpyxl

import sms_teach as sms

SIZES = (100, 1000)
MARGIN = 1.25


def strict_lists(inst):
    """For each side, its (name, ranked names) pairs and the other side's names."""
    sides = inst.task_side, inst.contractor_side
    for own, others in (sides, sides[::-1]):
        lists = [[others.names[i] for i in prefs.order] for prefs in own.lists]
        yield list(zip(own.names, lists, strict=True)), others.names


def choices(people, options):
    yield ["Name", *(f"Choice {i + 1}" for i in range(len(options)))]
    yield from ([name, *order] for name, order in people)


def ranks(people, options):
    yield ["Name", *options]
    for name, order in people:
        places = {option: i + 1 for i, option in enumerate(order)}
        yield [name, *(places[option] for option in options)]


def one_cell(people, _):
    yield ["Name", "Ranking"]
    yield from ([name, ";".join(order) + ";"] for name, order in people)


def save_rows(rows, path):
    if path.suffix == ".csv":
        with open(path, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    else:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        book.save(path)
    return path


def split(path):
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path, read_only=True)
        rows = list(book.active.values)
        book.close()
        return rows
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".csv":
        return [
            [c.split(";") for c in row] if len(row) == 2 else row
            for row in csv.reader(text.splitlines())
        ]
    return json.loads(text) if path.suffix == ".json" else text.split()


FORMATS = {
    "choice columns, CSV": (choices, ".csv"),
    "rank matrix, CSV": (ranks, ".csv"),
    "ranking in one cell, CSV": (one_cell, ".csv"),
    "rank matrix, xlsx": (ranks, ".xlsx"),
    "text": (None, ".txt"),
    "JSON": (None, ".json"),
}


def seconds(work):
    """The least processor time of as many runs as fit in two seconds."""
    times = []
    while sum(times) < 2 and len(times) < 10:
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(shape, ending, inst, folder):
    """Megabytes of files, seconds, the baseline's seconds, and megabytes at the peak."""
    if shape:
        sides = enumerate(strict_lists(inst))
        paths = [save_rows(shape(*side), folder / f"{i}{ending}") for i, side in sides]
    else:
        paths = [Path(sms.export(inst, folder / f"all{ending}", overwrite=True))]
    reader = sms.read_sides if shape else sms.read
    taken = seconds(lambda: reader(*paths))
    tracemalloc.start()
    result = reader(*paths)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    if result != inst:
        raise SystemExit(f"{paths[0].name} was misread.")
    baseline = seconds(lambda: [split(path) for path in paths])
    return sum(path.stat().st_size for path in paths) / 1e6, taken, baseline, peak / 1e6


def main(wanted):
    instances = [sms.random_instance(n, unknown=0, seed=0) for n in SIZES]
    print(
        "| Format | Files, MB | Seconds | Peak, MB | Time ÷ baseline | Growth: files, time, memory "
        "|\n|---|---|---|---|---|---|"
    )
    too_fast = []
    for title, (shape, ending) in FORMATS.items():
        if wanted and not any(word.lower() in title.lower() for word in wanted):
            continue
        with tempfile.TemporaryDirectory() as folder:
            small, large = (measure(shape, ending, inst, Path(folder)) for inst in instances)
        files, taken, _, memory = (b / a for a, b in zip(small, large, strict=True))
        print(
            f"| {title} | {small[0]:.2f}, {large[0]:.1f} | {small[1]:.3f}, {large[1]:.1f} "
            f"| {small[3]:.1f}, {large[3]:.0f} | {large[1] / large[2]:.1f} "
            f"| {files:.0f}×, {taken:.0f}×, {memory:.0f}× |",
            flush=True,
        )
        if max(taken, memory) > MARGIN * files:
            too_fast.append(title)
    if too_fast:
        raise SystemExit(f"Grew faster than the files: {'; '.join(too_fast)}.")


if __name__ == "__main__":
    main(sys.argv[1:])
