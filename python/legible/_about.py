"""What this installation can do."""

from typing import TypedDict

from . import _native


class About(TypedDict):
    version: str
    built_with: list[str]  # each starts with "OpenMP" or "CUDA"
    gpus: list[str]  # by the numbers that gpus= takes
    why_no_gpu: str | None


def about() -> About:
    """Say what is built in, and which GPUs are usable. It starts CUDA, which a child of fork() then lacks."""
    found = About(version=_native.version(), built_with=_native.built_with(), gpus=[], why_no_gpu=None)
    context = _native.create()
    try:
        while True:
            found["gpus"].append(_native.gpu_name(context, len(found["gpus"])))
    except RuntimeError as past_the_last:
        if not found["gpus"]:
            found["why_no_gpu"] = str(past_the_last)
    return found
