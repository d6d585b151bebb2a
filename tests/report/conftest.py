"""Small solved runs to draw, the command, and a browser."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from selenium import webdriver

import spsw_shell as spsw

# A run of format 1, kept as it was written. Later releases must still read it.
STORED = Path(__file__).parent / "format-1"


@pytest.fixture
def stored_run(tmp_path):
    """A copy of the stored wall, which a test may change."""
    return shutil.copytree(STORED / "run", tmp_path / "a run é")


@pytest.fixture(scope="session")
def stored_case():
    """The stored wall's case, on the linear shells that it was solved on, changed by settings."""
    return lambda *changes: spsw.load(STORED / "wall.toml", ("mesh.element=linear", *changes))


@pytest.fixture
def command(tmp_path):
    def run(*words, **variables):
        environment = {k: v for k, v in os.environ.items() if k != "DISPLAY"} | variables
        line = [sys.executable, "-m", "spsw_shell", *map(str, words)]
        return subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True)

    return run


def chromium(*flags):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or shutil.which("chromium-browser")
    for flag in ("headless=new", "disable-gpu", "disable-dev-shm-usage", *flags):
        options.add_argument(f"--{flag}")
    # No name resolves, so neither the page nor the browser itself can reach a network.
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    driver = shutil.which("chromedriver")
    assert driver, "install the chromium-driver package"
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


@pytest.fixture(scope="module")
def browser():
    """One with no WebGL, so a report shows its still pictures."""
    with chromium("disable-3d-apis") as driver:
        yield driver


@pytest.fixture(scope="module")
def webgl_browser():
    """One that draws WebGL with the processor, as it must where there is no graphics card."""
    with chromium("enable-unsafe-swiftshader") as driver:
        yield driver
