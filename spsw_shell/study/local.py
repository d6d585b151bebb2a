"""Carries out tasks on this machine's cores, each in a worker process.

A process pool would not do: one crashed worker breaks the whole pool, its workers outlive a
killed parent, and it runs a user's script again in every worker.
"""

import os
import subprocess
import sys
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing import connection

from spsw_shell.study.store import Entry
from spsw_shell.study.task import Task, after_crash
from spsw_shell.study.terminal import Watcher

# Each worker has a core to itself; numpy's and the renderer's own threads would only contend.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "LP_NUM_THREADS"), "1")


class _Worker:
    def __init__(self) -> None:
        self.line, far_end = connection.Pipe()
        with far_end:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", "spsw_shell.study.worker", str(far_end.fileno())],
                pass_fds=[far_end.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env={**os.environ, **ONE_THREAD},
            )

    def give(self, task: Task, wait: bool) -> None:
        with suppress(OSError):  # a dead worker is found out when its answer is read
            self.line.send((task, wait))

    def answer(self, task: Task) -> Entry | float | None:
        try:
            return self.line.recv()
        except (EOFError, OSError):
            status = self.stop()
            how = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            return after_crash(task, how)

    def stop(self) -> int:
        self.line.close()
        try:
            return self.process.wait(timeout=20)
        except subprocess.TimeoutExpired:
            self.process.kill()
            return self.process.wait()


def run_locally(tasks: Sequence[Task], jobs: int, watcher: Watcher) -> Iterator[tuple[Task, Entry]]:
    """Carry out the tasks, so many at a time, and yield each as it ends."""
    waiting = deque((task, False) for task in tasks)
    working: dict[_Worker, Task] = {}
    idle: list[_Worker] = []
    try:
        while waiting or working:
            while waiting and len(working) < jobs:
                worker = idle.pop() if idle else _Worker()
                task, wait = waiting.popleft()
                working[worker] = task
                worker.give(task, wait)
                watcher.advance(task.label, 0)
            ready = connection.wait([worker.line for worker in working])
            for worker in [worker for worker in working if worker.line in ready]:
                answer = worker.answer(working[worker])
                if isinstance(answer, float):
                    watcher.advance(working[worker].label, answer)
                    continue
                task = working.pop(worker)
                if not worker.line.closed:
                    idle.append(worker)
                if answer is None:
                    # Another study is solving it. Do the rest first, then wait for that one.
                    waiting.append((task, True))
                else:
                    yield task, answer
    finally:
        for worker in (*working, *idle):
            worker.line.close()
        for worker in (*working, *idle):
            worker.stop()
