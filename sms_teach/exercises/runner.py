"""Running a student's function in another process, so that nothing it does can stop the kernel."""

import io
import linecache
import marshal
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from tempfile import TemporaryFile
from threading import Thread
from types import CodeType
from typing import IO, Any, NamedTuple, TypeAlias

import cloudpickle
import psutil

from sms_teach.exercises.notes import Wrong

SECONDS_A_CALL, SECONDS_IN_ALL = 10.0, 60.0
MOST_MEGABYTES = 250
Report: TypeAlias = dict[str, Any]


class Outcome(NamedTuple):
    """What came of one call: a result, or else a ``fault`` that follows "Your function"."""

    result: Any = None
    fault: str = ""
    line: str = ""
    printed: str = ""


class _Packer(cloudpickle.Pickler):  # type: ignore[misc]
    def reducer_override(self, obj: object) -> Any:
        # In a notebook, `exit` and `quit` are objects that hold the whole kernel.
        if type(obj).__name__.endswith("ExitAutocall"):
            return getattr, (sys, "exit")
        if isinstance(obj, CodeType):  # Keep its cell's name, so that an error can quote the line.
            return marshal.loads, (marshal.dumps(obj),)
        return super().reducer_override(obj)


def _pack(function: Callable[..., Any]) -> bytes:
    packed = io.BytesIO()
    try:
        _Packer(packed).dump(function)
    except Exception as error:
        raise Wrong(
            f"Your function uses something from outside itself that cannot be copied ({error}). "
            "Let it work from its arguments alone."
        ) from None
    return packed.getvalue()


def _listen(pipe: IO[bytes], reports: SimpleQueue[Report]) -> None:
    with pipe, suppress(Exception):
        while True:
            reports.put(pickle.load(pipe))
    reports.put({"fault": "ended Python itself. Use return to give the answer"})


def _family(worker: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """The worker and what it started. On Windows the worker is itself started by a launcher."""
    with suppress(psutil.Error):
        if worker.poll() is None:
            head = psutil.Process(worker.pid)
            return [head, *head.children(recursive=True)]
    return []


def _wait(worker: subprocess.Popen[bytes], reports: SimpleQueue[Report], seconds: float) -> Report:
    """The report on the next call, with whatever was printed before it came."""
    deadline, printed = time.monotonic() + seconds, ""
    while True:
        with suppress(Empty):
            while "printing" in (report := reports.get(timeout=0.05)):
                printed += report["printing"]
                if time.monotonic() > deadline:
                    break
            else:
                return report | {"printed": printed}
        fault = ""
        with suppress(psutil.Error):
            if sum(one.memory_info().rss for one in _family(worker)) > MOST_MEGABYTES * 2**20:
                fault = f"took over {MOST_MEGABYTES} MB. Does a list grow for ever?"
        if not fault and time.monotonic() > deadline:
            fault = "did not return in time. Does a loop never end, or try too much?"
        if fault:
            return {"fault": fault, "printed": printed}


def _outcome(report: Report) -> Outcome:
    file, number = report.get("place") or ("", 0)
    line = f"line {number}: {text}" if (text := linecache.getline(file, number).strip()) else ""
    result = pickle.loads(report["result"]) if "result" in report else None
    return Outcome(result, report.get("fault", ""), line, report.get("printed", ""))


def outcomes(
    function: Callable[..., Any], cases: Sequence[tuple[Any, ...]]
) -> Generator[Outcome, None, None]:
    """Call the function on each tuple of arguments. Closing the generator ends the process."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))]
    with TemporaryFile() as work:
        pickle.dump((sys.path, os.getpid(), _pack(function), list(cases)), work)
        work.seek(0)
        worker = subprocess.Popen(
            command, stdin=work, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
    try:
        reports: SimpleQueue[Report] = SimpleQueue()
        Thread(target=_listen, args=(worker.stdout, reports), daemon=True).start()
        if "fault" in _wait(worker, reports, SECONDS_IN_ALL):
            raise Wrong("Your function could not be loaded. Let it work from its arguments alone.")
        end = time.monotonic() + SECONDS_IN_ALL
        for _ in cases:
            yield _outcome(_wait(worker, reports, min(SECONDS_A_CALL, end - time.monotonic())))
    finally:
        for process in _family(worker):
            with suppress(psutil.Error):
                process.kill()
        worker.wait()
