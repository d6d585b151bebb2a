"""Takes away what Windows lacks, in every Python process that has this folder on its path."""

import os
import signal
import subprocess
import sys

# psutil's Linux half needs `resource`. Its Windows half, which it stands in for, does not.
import psutil  # noqa: F401

for module in ("fcntl", "resource", "termios", "pwd", "grp"):
    sys.modules[module] = None

for name in ("wait3", "wait4", "waitid", "fork", "killpg", "setsid", "setpgid"):
    delattr(os, name)
del os.sched_getaffinity

ON_WINDOWS = {"SIGABRT", "SIGFPE", "SIGILL", "SIGINT", "SIGSEGV", "SIGTERM", "SIG_DFL", "SIG_IGN"}
for name in dir(signal):
    if name.startswith(("SIG", "pthread_", "alarm", "setitimer")) and name not in ON_WINDOWS:
        delattr(signal, name)

_start = subprocess.Popen.__init__


def _start_as_on_windows(self, *words, **options):
    if options.get("preexec_fn") or options.get("pass_fds"):
        raise ValueError("preexec_fn and pass_fds are not supported on Windows")
    _start(self, *words, **options)


subprocess.Popen.__init__ = _start_as_on_windows
# This system's own way to kill needs the name that was just taken.
subprocess.Popen.kill = lambda self: self.send_signal(9)
