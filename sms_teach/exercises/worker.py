"""The process in which a student's function runs. ``runner`` starts it, and reads its reports."""

import copy
import io
import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import Any

MOST_PRINTED = 600
MOST_RETURNED = 1_000_000  # Bytes.


class Printed(io.StringIO):
    """Keeps only the start of what is printed."""

    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_PRINTED - self.tell())])
        return len(text)


def call(function: Callable[..., Any], arguments: tuple[Any, ...]) -> dict[str, Any]:
    """What came of one call, as the fields of a ``runner.Outcome``."""
    import cloudpickle

    own, printed = copy.deepcopy(arguments), Printed()
    report: dict[str, Any] = {}
    try:
        with redirect_stdout(printed), redirect_stderr(printed):
            result = function(*own)
            result = list(result) if isinstance(result, Iterator) else result
        if changed := [i for i, old in enumerate(arguments) if repr(own[i]) != repr(old)]:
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
    return report | {"printed": printed.getvalue()}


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
        function = pickle.loads(packed)
        pickle.dump({}, reports)  # Ready: the time limit starts now.
        for arguments in cases:
            reports.flush()
            pickle.dump(call(function, arguments), reports)


if __name__ == "__main__":
    main()
