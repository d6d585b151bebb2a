"""Ends a solver whose parent has died, even by a kill that let the parent run no more code.

This is a script, run with no packages so that it starts at once. It has two uses:

    tether.py become PARENT COMMAND...   on Linux: ask the kernel for that, then become the solver
    tether.py watch SOLVER               elsewhere: end the solver when standard input closes
"""

import os
import sys

KILL = 9  # SIGKILL. Windows has no such name, and ends a process on any number but Ctrl-C's
_PR_SET_PDEATHSIG = 1


def become(parent: int, command: list[str]) -> None:
    import ctypes

    libc = ctypes.CDLL(None)
    libc.prctl(_PR_SET_PDEATHSIG, KILL)
    if os.getppid() != parent:  # it died before the kernel was asked
        return
    # Python ignores SIGPIPE and SIGXFSZ. A solver that did so too would miss a failed write.
    for number in (13, 25):
        libc.signal(number, None)
    try:
        os.execv(command[0], command)
    except OSError as error:
        sys.exit(f"*ERROR: {command[0]} cannot start: {error.strerror}")


def watch(solver: int) -> None:
    # Only the parent holds the other end of the pipe. It ends this script if it is done first.
    sys.stdin.buffer.read()
    os.kill(solver, KILL)


if __name__ == "__main__":
    if sys.argv[1] == "become":
        become(int(sys.argv[2]), sys.argv[3:])
    else:
        watch(int(sys.argv[2]))
