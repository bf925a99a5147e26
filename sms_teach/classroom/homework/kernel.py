"""Running a student's cells, so that one which never ends does not harm the others."""

import os
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any, NamedTuple

import psutil
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager
from nbformat import NotebookNode
from nbformat.v4 import new_output, output_from_msg

START_SECONDS = 120
WARM_UP = "import sms_teach.classroom.homework.parcels, sms_teach.classroom.homework.student"
OUTPUTS = ("stream", "display_data", "execute_result", "error")
MOST_OUTPUT = 1_000_000  # Letters, from one cell. An error is kept even past this.


class Run(NamedTuple):
    """What a cell showed. ``stopped`` says why it did not reach its end, if it did not."""

    outputs: list[NotebookNode]
    stopped: str = ""


def error_output(text: str) -> NotebookNode:
    output: NotebookNode = new_output("error", ename="Stopped", evalue=text, traceback=[text])
    return output


class Kernel:
    """A kernel of this Python, in ``folder``.

    A loop can catch an interrupt, so a cell that passes a limit is ended by killing the kernel. A
    new kernel then runs the earlier cells again, without that one.
    """

    def __init__(self, folder: Path, seconds: float, megabytes: int) -> None:
        self._folder, self._seconds, self._megabytes = folder, seconds, megabytes
        self._finished: list[str] = []
        self._manager: Any = None
        self._client: Any = None

    def run(self, source: str) -> Run:
        while self._manager is None:
            self._start()
            for at, earlier in enumerate(self._finished):
                if self._execute(earlier, self._seconds).stopped:
                    del self._finished[at]
                    break
        run = self._execute(source, self._seconds)
        if not run.stopped:
            self._finished.append(source)
        return run

    def close(self) -> None:
        if self._manager is None:
            return
        for process in self._family()[1:]:
            with suppress(psutil.Error):
                process.kill()
        self._client.stop_channels()
        self._manager.shutdown_kernel(now=True)
        self._manager = None

    def _start(self) -> None:
        manager = KernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        manager.start_kernel(
            cwd=str(self._folder),
            env=os.environ | {"PWD": str(self._folder)},
            extra_arguments=["--HistoryManager.hist_file=:memory:"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        self._manager, self._client = manager, manager.client()
        self._client.start_channels()
        self._client.wait_for_ready(START_SECONDS)
        if stopped := self._execute(WARM_UP, START_SECONDS).stopped:
            raise RuntimeError(f"The kernel could not load sms_teach. {stopped}")

    def _family(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            head = psutil.Process(self._manager.provisioner.pid)
            return [head, *head.children(recursive=True)]
        return []

    def _fault(self) -> str:
        """Why the kernel cannot go on, apart from the time."""
        if not self._manager.is_alive():
            return "This cell ended Python itself."
        with suppress(psutil.Error):
            if sum(one.memory_info().rss for one in self._family()) > self._megabytes * 2**20:
                return f"This cell was stopped, because it took over {self._megabytes:,} MB."
        return ""

    def _execute(self, source: str, seconds: float) -> Run:
        request = self._client.execute(source, allow_stdin=False, stop_on_error=False)
        outputs: list[NotebookNode] = []
        room, stopped = MOST_OUTPUT, ""
        start = checked = time.monotonic()
        while not stopped:
            with suppress(Empty):
                message = self._client.get_iopub_msg(timeout=0.1)
                if message["parent_header"].get("msg_id") == request:
                    if message["content"].get("execution_state") == "idle":
                        stopped = self._exit_fault(request)
                        if not stopped:
                            return Run(outputs)
                    if message["msg_type"] in OUTPUTS:
                        room -= len(str(message["content"])) + 200
                        if room > 0 or message["msg_type"] == "error":
                            outputs.append(output_from_msg(message))
            if (now := time.monotonic()) > start + seconds:
                stopped = f"This cell was stopped after {seconds:g} seconds. Does a loop never end?"
            elif now > checked + 0.1 and not stopped:
                stopped, checked = self._fault(), now
        self.close()
        return Run([*outputs, error_output(stopped)], stopped)

    def _exit_fault(self, request: str) -> str:
        """A cell that calls ``exit()`` finishes, and the kernel ends only a moment later."""
        with suppress(Empty):
            reply = self._client.get_shell_msg(timeout=5)
            while reply["parent_header"].get("msg_id") != request:
                reply = self._client.get_shell_msg(timeout=5)
            if any(one.get("source") == "ask_exit" for one in reply["content"].get("payload", [])):
                return "This cell ended Python itself."
        return ""
