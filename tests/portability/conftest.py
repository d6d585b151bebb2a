import time

import psutil
import pytest


@pytest.fixture
def has_ended():
    """Whether a process ends before long. One that does not is then killed."""

    def wait(process):
        for _ in range(600):
            try:
                # An orphan stays a zombie where nothing adopts it, as in a container.
                if not process.is_running() or process.status() == psutil.STATUS_ZOMBIE:
                    return True
            except psutil.NoSuchProcess:
                return True
            time.sleep(0.05)
        process.kill()
        return False

    return wait
