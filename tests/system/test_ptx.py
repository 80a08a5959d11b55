"""scripts/check-ptx tells a load before griddepcontrol.wait from one after it."""

import subprocess

import pytest

WAIT = "griddepcontrol.wait;"


@pytest.mark.parametrize(
    ("lines", "passes"),
    [
        (["ld.param.u64 %rd1, [p];", "ld.shared.u32 %r1, [s];", WAIT, "ld.global.u32 %r1, [%rd1];"], True),
        (["ld.global.u32 %r1, [%rd1];", "}", ".entry next() {", WAIT], True),
        (["ld.global.nc.u32 %r1, [%rd1];", WAIT], False),
        (["@%p1 ld.u32 %r1, [%rd1];", WAIT], False),
    ],
)
def test_a_load_before_the_wait_fails(root, tmp_path, lines, passes):
    ptx = tmp_path / "kernel.ptx"
    ptx.write_text("\n\t".join([".entry first() {", *lines, "}"]))
    ran = subprocess.run([root / "scripts/check-ptx", ptx], capture_output=True, text=True, check=False)
    assert (ran.returncode == 0, "before its wait" not in ran.stdout) == (passes, passes)
