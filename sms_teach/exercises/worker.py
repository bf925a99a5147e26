"""The process in which a student's function runs. ``runner`` starts it, and reads its reports."""

import builtins
import copy
import io
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from types import FrameType
from typing import Any

MOST_PRINTED = 600
MOST_RETURNED = 1_000_000  # Bytes.


# A student who is asked to write an algorithm may not just call the package's own.
OUR_ALGORITHMS = {
    *("gale_shapley", "propose", "search", "plain_search", "solve", "allocate", "naive_matching"),
    *("weakly_stable_matchings", "blocking_pairs", "expected_blocking_pairs", "instability"),
    *("stability_probability", "completions", "count_completions"),
}
Send = Callable[[dict[str, Any]], None]


class Printed(io.TextIOBase):
    """Sends the start of what is printed at once, because the function may never return."""

    def __init__(self, send: Send) -> None:
        self._send, self._room = send, MOST_PRINTED

    def write(self, text: str) -> int:
        if part := text[: self._room]:
            self._room -= len(part)
            self._send({"printing": part if self._room else f"{part} ..."})
        return len(text)


@contextmanager
def watching_calls(ours: list[str]) -> Iterator[None]:
    """Note in ``ours`` each of the package's algorithms that is called."""

    def watch(frame: FrameType, event: str, _: object) -> None:
        name = frame.f_code.co_name
        if name in OUR_ALGORITHMS and frame.f_globals.get("__name__", "").startswith("sms_teach."):
            ours.append(name)
            sys.setprofile(None)

    sys.setprofile(watch)
    try:
        yield
    finally:
        sys.setprofile(None)


def call(function: Callable[..., Any], arguments: tuple[Any, ...], send: Send) -> dict[str, Any]:
    """What came of one call, as the fields of a ``runner.Outcome``."""
    import cloudpickle

    own, printed = copy.deepcopy(arguments), Printed(send)
    ours: list[str] = []
    report: dict[str, Any] = {}
    try:
        with redirect_stdout(printed), redirect_stderr(printed), watching_calls(ours):
            result = function(*own)
            result = list(result) if isinstance(result, Iterator) else result
        if ours:
            report["fault"] = f"calls sms.{ours[0]}. Here the steps are yours to write"
        elif changed := [i for i, old in enumerate(arguments) if repr(own[i]) != repr(old)]:
            report["fault"] = (
                f"changed its argument number {changed[0] + 1}, to {own[changed[0]]!r:.200}. "
                "Whoever called it still needs that: work on a copy"
            )
        else:
            report["fault"] = f"returned a {type(result).__name__} that cannot be checked"
            with suppress(Exception):
                if len(packed := cloudpickle.dumps(result)) <= MOST_RETURNED:
                    report = {"result": packed}
    except SystemExit:
        report["fault"] = "called exit. Use return to give the answer"
    except BaseException as error:
        report["fault"] = f"raised {traceback.format_exception_only(error)[-1].strip():.300}"
        for frame, line in list(traceback.walk_tb(error.__traceback__))[1:]:
            if frame.f_globals.get("__name__") == getattr(function, "__module__", None):
                report["place"] = frame.f_code.co_filename, line  # The student's, not a library's.
    return report


def end_with(parent: int) -> None:
    """Do not outlive a kernel that is restarted while the function loops."""
    import psutil

    with suppress(psutil.NoSuchProcess):
        psutil.Process(parent).wait()
    os._exit(1)


def main() -> None:
    sys.path[:], parent, packed, cases = pickle.load(sys.stdin.buffer)
    threading.Thread(target=end_with, args=[parent], daemon=True).start()
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as reports:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

        def send(report: dict[str, Any]) -> None:
            pickle.dump(report, reports)
            reports.flush()

        vars(builtins)["display"] = lambda *values, **_: print(*values, sep="\n")  # As in a cell.
        function = pickle.loads(packed)
        send({})  # Ready: the time limit starts now.
        for arguments in cases:
            send(call(function, arguments, send))


if __name__ == "__main__":
    main()
