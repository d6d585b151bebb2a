"""Carries out tasks on this machine's cores, each in a worker process.

A process pool would not do: one crashed worker breaks the whole pool, its workers outlive a
killed parent, and it runs a user's script again in every worker.
"""

import os
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

from spsw_shell.study.store import Entry
from spsw_shell.study.task import Task, after_crash
from spsw_shell.study.terminal import Watcher
from spsw_shell.study.worker import received, send

# Each worker has a core to itself; numpy's and the renderer's own threads would only contend.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "LP_NUM_THREADS"), "1")

# The share done; the outcome; None if another study has the run; or that the worker has ended.
Answer = float | Entry | None | Literal["ended"]
Inbox = queue.SimpleQueue[tuple["_Worker", Answer]]


class _Worker:
    def __init__(self, inbox: Inbox) -> None:
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "spsw_shell.study.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, **ONE_THREAD},
        )
        assert self.process.stdin and self.process.stdout
        self._orders, self._answers = self.process.stdin, self.process.stdout
        # A thread for each, since Windows cannot wait on several pipes at once.
        threading.Thread(target=self._listen, args=[inbox], daemon=True).start()

    def give(self, task: Task, wait: bool) -> None:
        with suppress(OSError):  # a dead worker is found out when its answers end
            send(self._orders, (task, wait))

    def dismiss(self) -> None:
        """Tell it to stop its solver, and to end."""
        with suppress(OSError):
            self._orders.close()

    def stop(self) -> int:
        self.dismiss()
        try:
            return self.process.wait(timeout=20)
        except subprocess.TimeoutExpired:
            self.process.kill()
            return self.process.wait()

    def _listen(self, inbox: Inbox) -> None:
        try:
            with self._answers:
                for answer in received(self._answers):
                    inbox.put((self, answer))
        finally:
            inbox.put((self, "ended"))


def run_locally(tasks: Sequence[Task], jobs: int, watcher: Watcher) -> Iterator[tuple[Task, Entry]]:
    """Carry out the tasks, so many at a time, and yield each as it ends."""
    waiting = deque((task, False) for task in tasks)
    working: dict[_Worker, Task] = {}
    idle: list[_Worker] = []
    inbox: Inbox = queue.SimpleQueue()
    try:
        while waiting or working:
            while waiting and len(working) < jobs:
                worker = idle.pop() if idle else _Worker(inbox)
                task, wait = waiting.popleft()
                working[worker] = task
                worker.give(task, wait)
                watcher.advance(task.label, 0)
            try:
                worker, answer = inbox.get(timeout=0.5)  # Windows heeds Ctrl-C only between waits
            except queue.Empty:
                continue
            if isinstance(answer, float):
                watcher.advance(working[worker].label, answer)
            elif worker in idle:  # it died with no task
                idle.remove(worker)
                worker.stop()
            elif answer == "ended":
                task = working.pop(worker)
                yield task, after_crash(task, _how(worker.stop()))
            else:
                task = working.pop(worker)
                idle.append(worker)
                if answer is None:
                    # Another study is solving it. Do the rest first, then wait for that one.
                    waiting.append((task, True))
                else:
                    yield task, answer
    finally:
        for worker in (*working, *idle):
            worker.dismiss()
        for worker in (*working, *idle):
            worker.stop()


def _how(status: int) -> str:
    return f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
