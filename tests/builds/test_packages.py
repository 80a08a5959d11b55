"""The Debian package and the wheel install, and score an example outside the checkout."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

import pytest


def assert_scores(run, command, root, **options):
    found = json.loads(run([command, "--format", "json", root / "examples/karate.json"], **options))
    assert found["metrics"]["edge_crossings"] == 69


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this is not Debian")
def test_the_deb(root, run, outside):
    run(["cmake", "-S", root, "-B", "built", "-DLEGIBLE_CUDA=OFF", "-DLEGIBLE_TESTS=OFF"])
    run(["cmake", "--build", "built", "--target", "package"])
    package = next(outside.glob("built/legible_*.deb"))
    depends = run(["dpkg-deb", "--field", package, "Depends"])
    assert all(name in depends for name in ("libcjson", "libexpat", "zlib", "libgomp"))
    if not (os.environ.get("CI") and os.geteuid() == 0):  # a developer's system is left alone
        run(["dpkg-deb", "--extract", package, "unpacked"])
        assert_scores(run, outside / "unpacked/usr/bin/legible", root)
        return
    run(["dpkg", "--install", package])
    try:
        assert_scores(run, "/usr/bin/legible", root)
        run(f"cc '{root}/examples/square.c' -o square $(pkg-config --cflags --libs legible)", shell=True)
        assert run(["./square"]) == "crossings: 1\ncrossings: 0\n"
    finally:
        run(["dpkg", "--purge", "legible"])


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_pip(source, root, run, outside):
    run([sys.executable, "-m", "venv", "venv"])
    package = next(root.glob("build/wheel/*.whl")) if source == "wheel" else f"git+{root.as_uri()}"
    run(["venv/bin/pip", "install", package], env=os.environ | {"SKBUILD_CMAKE_BUILD_TYPE": "None"})
    assert_scores(run, Path("venv/bin/legible"), root)
    program = "import legible, sys; print(legible.score(sys.argv[1])['edge_crossings'])"
    assert run(["venv/bin/python", "-c", program, root / "examples/karate.json"]) == "69\n"
    shutil.copy(root / "examples/build-dot.gv", ".")
    assert run(["venv/bin/python", "-W", "ignore", "-c", program, "build-dot.gv"]) == "12\n"


def test_the_wheel_carries_all_but_the_manylinux_libraries(root, run, outside):
    wheel = next(root.glob("build/wheel/*manylinux*.whl"))
    shutil.unpack_archive(wheel, "unpacked", "zip")
    files = [file for file in Path("unpacked").rglob("*") if file.is_file()]
    binaries = [file for file in files if file.read_bytes().startswith(b"\x7fELF")]
    assert len(binaries) >= 4
    for binary in binaries:
        for name, place in re.findall(r"(\S+) => (\S+)", run(["ldd", binary])):
            assert place.startswith(str(outside)) or re.match(r"lib(c|m|z|dl|pthread)\.so", name), binary
