"""Each lesson's time and peak memory on one core (Linux): python -m benchmarks.lessons

The baseline is a notebook that only starts a kernel.
"""

import os
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

PEAK = "print(next(x for x in open('/proc/self/status') if x.startswith('VmHWM')).split()[1])"


def run(book: nbformat.NotebookNode) -> tuple[float, float]:
    """The seconds, and the kernel's peak in megabytes."""
    book.cells.append(nbformat.v4.new_code_cell(PEAK))
    start = time.perf_counter()
    NotebookClient(book, kernel_name="python3").execute()
    return time.perf_counter() - start, int(book.cells[-1].outputs[0].text) * 1024 / 1e6


def main() -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    empty, memory = run(nbformat.v4.new_notebook())
    print("| Notebook | Time | × the empty one | Memory |\n|---|--:|--:|--:|")
    print(f"| An empty one | {empty:.1f} s | 1.0 | {memory:.0f} MB |")
    for path in sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb")):
        seconds, memory = run(nbformat.read(path, as_version=4))
        print(f"| {path.stem} | {seconds:.1f} s | {seconds / empty:.1f} | {memory:.0f} MB |")


if __name__ == "__main__":
    main()
