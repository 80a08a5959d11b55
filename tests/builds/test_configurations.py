"""Configuring and building on systems unlike this one, and with flags that we would not choose."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PLAIN = ["-DLEGIBLE_CUDA=OFF", "-DLEGIBLE_MPI=OFF", "-DLEGIBLE_TESTS=OFF"]


@pytest.fixture
def configure(root, outside):
    def attempt(*options, **environment):
        shutil.rmtree("built", ignore_errors=True)
        command = ["cmake", "-S", root, "-B", "built", *options]
        ran = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
        return ran.returncode, " ".join((ran.stdout + ran.stderr).split())

    return attempt


def compiled():
    return " ".join(entry["command"] for entry in json.loads(Path("built/compile_commands.json").read_text()))


def script(name, text):
    Path(name).write_text(f"#!/bin/sh\n{text}\n")
    Path(name).chmod(0o755)
    return str(Path(name).resolve())


def test_fast_math_changes_no_digit(configure, root, run):
    flags = "-Ofast -ffast-math -funsafe-math-optimizations"
    options = [*PLAIN, "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_C_FLAGS_RELEASE=-O1"]
    assert configure(*options, CFLAGS=flags, LDFLAGS=flags)[0] == 0
    run(["cmake", "--build", "built", "--target", "legible", "legible_shared"])
    assert "set_fast_math" not in run(["nm", "built/legible", "built/liblegible.so"])

    def digits(folder):
        includes = [f"-I{root}/include", f"-I{root}/src"]
        linking = [f"-L{folder}", f"-Wl,-rpath,{folder}", "-llegible", "-lm"]
        run(["cc", *includes, root / "tests/cpu/digits.c", "-o", "digits", *linking])
        return run(["./digits"])

    assert digits(Path("built").resolve()) == digits(root / "build")


@pytest.mark.parametrize("flag", ["-ffast-math", "-ffinite-math-only", "-funsafe-math-optimizations"])
def test_the_sources_refuse_fast_math(flag, root):
    command = ["gcc", flag, "-fsyntax-only", "-xc", root / "src/geometry/point.h"]
    assert "IEEE" in subprocess.run(command, capture_output=True, text=True).stderr


def test_without_gmp_the_tests_are_left_out(configure):
    without = script("pkg-config", 'case "$*" in *gmp*) exit 1 ;; esac; exec pkg-config "$@"')
    status, output = configure("-DLEGIBLE_CUDA=OFF", PKG_CONFIG=without)
    assert status == 0 and "LEGIBLE_TESTS is left off" in output
    status, output = configure("-DLEGIBLE_CUDA=OFF", "-DLEGIBLE_TESTS=ON", PKG_CONFIG=without)
    assert status != 0 and "GMP was not found" in output


def test_an_old_cjson_is_named(configure, run):
    text = Path(run(["pkg-config", "--variable=pcfiledir", "libcjson"]).strip(), "libcjson.pc").read_text()
    Path("libcjson.pc").write_text(text.replace("Version: 1.7.", "Version: 1.6."))
    status, output = configure(*PLAIN, PKG_CONFIG_PATH=os.getcwd())
    assert status != 0 and "1.7.13" in output


def test_an_old_nvcc_is_left_out(configure):
    old = script("nvcc", "echo 'Cuda compilation tools, release 11.5, V11.5.119'")
    status, output = configure(*PLAIN[1:], f"-DCMAKE_CUDA_COMPILER={old}")
    assert status == 0 and "CUDA 12" in output and "absent.c" in compiled()
    status, output = configure(*PLAIN[1:], "-DLEGIBLE_CUDA=ON", CUDACXX=old)
    assert status != 0 and "CUDA 12" in output


@pytest.mark.skipif(not shutil.which("nvcc"), reason="there is no CUDA")
def test_nccl_can_be_left_out(configure):
    assert configure(*PLAIN[1:], "-DLEGIBLE_NCCL=OFF")[0] == 0
    assert "steps.cu" in compiled() and "LEGIBLE_LOADS_NCCL=0" in compiled()


@pytest.mark.skipif(not shutil.which("nvcc"), reason="there is no CUDA")
@pytest.mark.parametrize("has_gpu", [False, True])
def test_pip_and_the_build_script_take_cuda_only_beside_a_gpu(configure, has_gpu):
    tools = Path(script("nvidia-smi", "exit 0" if has_gpu else "exit 9")).parent
    assert configure(*PLAIN[1:], "-DLEGIBLE_CUDA=IF_GPU", PATH=f"{tools}:{os.environ['PATH']}")[0] == 0
    assert ("steps.cu" in compiled()) == has_gpu


@pytest.mark.skipif(os.uname().machine != "x86_64", reason="this is not x86-64")
def test_a_processor_called_amd64_gets_the_vector_loops(configure):
    assert configure(*PLAIN, "-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_SYSTEM_PROCESSOR=amd64")[0] == 0
    assert "-DVARIANT=avx512" in compiled()


@pytest.mark.skipif(not shutil.which("clang") and not os.environ.get("CI"), reason="there is no Clang")
def test_the_python_package_under_clang_and_llvms_openmp(root, run, outside):
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--target", "site", root]
    run([*pip, "-C", "cmake.define.CMAKE_C_FLAGS_RELEASE=-O1"], env=os.environ | {"CC": "clang"})
    assert "libomp" in run(["ldd", *Path("site/legible").glob("_native*.so")])
    environment = os.environ | {"PYTHONPATH": str(outside / "site")}
    found = run([sys.executable, "-c", "import legible; print(legible.__file__)"], env=environment)
    assert found.startswith(str(outside))
    run([sys.executable, "-m", "pytest", "-p", "no:cacheprovider", root / "python/tests"], env=environment)
