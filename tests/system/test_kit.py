"""The GPU kit's script and timer, with emulated programs in place of the real ones."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

SANITIZER = """#!/bin/sh
echo "========= COMPUTE-SANITIZER"
[ "$2" != "${FAULTY_TOOL-}" ] || { echo "========= Error: Race, planted"; exit 1; }
exec "$5"
"""


@pytest.fixture
def kit(root, outside):
    programs = {
        "legible": "tests/legible-emulated",
        "real_gpu": "tests/emulated",
        "legible-gpu-times": "bench/emulated-gpu-times",
    }
    for name, built in programs.items():
        if not (root / "build" / built).exists():
            pytest.skip(f"there is no {built}")
        Path(name).symlink_to(root / "build" / built)
    shutil.copy(root / "bench/kit/run", "run")
    Path("compute-sanitizer").write_text(SANITIZER)
    Path("compute-sanitizer").chmod(0o755)

    def run(**settings):
        usual = {"PATH": f"{outside}:{os.environ['PATH']}", "KIT_TIMING": "1", "KIT_SLOWNESS": "10"}
        usual["GTEST_FILTER"] = "GpuBatches.LayoutsOfOneGraphAgree"
        ran = subprocess.run(
            ["./run", "out"], capture_output=True, text=True, env=os.environ | usual | settings
        )
        assert ran.stdout == Path("out/report.txt").read_text()
        assert sorted(os.listdir("out")) == ["figures.csv", "report.txt", "tests.log"]
        return ran.returncode, ran.stdout

    return run


def test_it_runs_every_part_and_reports_what_a_sanitizer_finds(kit):
    status, report = kit(FAULTY_TOOL="racecheck", LEGIBLE_EMULATED_DEVICES="2")
    assert status == 1 and report.endswith("The kit FAILED: racecheck.\n")
    assert "NCCL starts in" in report and report.count("CUDA starts in") == 3
    rows = [line.split(",") for line in Path("out/figures.csv").read_text().splitlines()]
    assert {row[3] for row in rows if row[0] == "mesh"} == {"cpu", "gpu", "gpu-pairs"}


def test_a_wrong_digit_fails_each_part(kit):
    status, report = kit(LEGIBLE_EMULATED_FAULT="wrong")
    assert status == 1 and "the scores of gpu differ from the CPU's" in report
    assert all(part in report.splitlines()[-1] for part in ("the self-test", "the tests", "the times"))


def test_having_no_gpu_fails_it(kit):
    status, report = kit(LEGIBLE_EMULATED_DEVICES="0")
    assert status == 1 and report.endswith("FAILED: there is no usable GPU\n")
