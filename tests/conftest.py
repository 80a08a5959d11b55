import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def checked(command, **options):
    ran = subprocess.run(command, capture_output=True, text=True, timeout=900, **options)
    assert ran.returncode == 0, f"{command}\n{ran.stdout}\n{ran.stderr}"
    return ran.stdout


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def run():
    return checked


@pytest.fixture(scope="session")
def command():
    return ROOT / "build/legible"


@pytest.fixture(scope="session")
def score(command):
    return lambda *arguments: json.loads(checked([command, "--format", "json", *arguments]))


@pytest.fixture
def outside(tmp_path, monkeypatch):
    """A folder outside the checkout, as the working one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    return tmp_path
