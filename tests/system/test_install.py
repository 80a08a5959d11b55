"""What `cmake --install` installs works outside the checkout."""

import json
import os
import re
import shutil

import pytest

SQUARE = "crossings: 1\ncrossings: 0\n"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory, root, run):
    folder = tmp_path_factory.mktemp("prefix")
    run(["cmake", "--install", root / "build", "--prefix", folder])
    return folder


def test_the_command_and_its_manual(prefix, root, run):
    found = json.loads(run([prefix / "bin/legible", "--format", "json", root / "examples/karate.json"]))
    assert found["metrics"]["edge_crossings"] == 69
    manual = (prefix / "share/man/man1/legible.1").read_text().replace("\\-", "-")
    flags = set(re.findall(r"--[a-z-]+", run([prefix / "bin/legible", "--help"])))
    assert len(flags) > 30
    assert flags <= set(re.findall(r"--[a-z-]+", manual))


def test_the_library_exports_exactly_its_headers(prefix, run):
    headers = "".join(header.read_text() for header in (prefix / "include/legible").iterdir())
    declared = set(re.findall(r"LEGIBLE_API [^(;#]*?(legible_\w+)\(", headers))
    library = next(prefix.rglob("liblegible.so.0"))
    assert set(run(["nm", "-D", "--defined-only", "--format=just-symbols", library]).split()) == declared


def test_find_package(prefix, root, run, outside):
    shutil.copytree(root / "examples", "source")
    run(["cmake", "-S", "source", "-B", "built", f"-DCMAKE_PREFIX_PATH={prefix}"])
    run(["cmake", "--build", "built"])
    assert run(["built/square"]) == SQUARE


@pytest.mark.parametrize("static", [False, True])
def test_pkg_config(static, prefix, root, run, outside):
    libraries = next(prefix.rglob("liblegible.a")).parent
    query = ["pkg-config", "--cflags", "--libs", *["--static"] * static, "legible"]
    flags = run(query, env=os.environ | {"PKG_CONFIG_PATH": str(libraries / "pkgconfig")}).split()
    flags = ["-l:liblegible.a" if static and flag == "-llegible" else flag for flag in flags]
    run(
        [
            "cc",
            root / "examples/square.c",
            "-o",
            "square",
            *flags,
            *[f"-Wl,-rpath,{libraries}"] * (not static),
        ]
    )
    assert run(["./square"]) == SQUARE
