"""A process that carries out one task after another: `python -m spsw_shell.study.worker FD`.

It outlives each task, so that gmsh and VTK are imported once, but never its parent.
"""

import os
import queue
import signal
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Connection
from types import FrameType

from spsw_shell.study.store import Busy
from spsw_shell.study.task import Task, carry_out


def serve(parent: Connection) -> None:
    """Answer each (task, wait) with fractions done, then its Entry, or None if it is busy."""
    orders: queue.SimpleQueue[tuple[Task, bool]] = queue.SimpleQueue()

    main_thread = threading.get_ident()

    def listen() -> None:
        try:
            with suppress(EOFError, OSError):
                while True:
                    orders.put(parent.recv())
        finally:
            # The line closes however the parent ends, SIGKILL included.
            signal.pthread_kill(main_thread, signal.SIGTERM)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        task, wait = orders.get()
        try:
            parent.send(carry_out(task, wait=wait, progress=lambda done, _: _tell(parent, done)))
        except Busy:
            parent.send(None)


def _tell(parent: Connection, fraction: float) -> None:
    try:
        parent.send(float(fraction))
    except OSError:
        raise KeyboardInterrupt from None


def interrupt_once(number: int, frame: FrameType | None) -> None:
    """Unwind as on Ctrl-C, which stops the solver. A second signal must not cut that short."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    raise KeyboardInterrupt


if __name__ == "__main__":
    # Ctrl-C reaches the whole process group. The parent answers it, by closing the line.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, interrupt_once)
    with suppress(KeyboardInterrupt, BrokenPipeError):
        serve(Connection(int(sys.argv[1])))
    os._exit(0)  # nothing is left to save, and VTK takes its time to unload
