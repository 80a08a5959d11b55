"""Finds the GPU of PyTorch's and CuPy's arrays, and copies them to the host, without importing either."""

from typing import Any


def is_foreign(given: Any) -> bool:
    if isinstance(given, list | tuple):
        return len(given) > 0 and is_foreign(given[0])
    return hasattr(given, "detach") or hasattr(given, "__cuda_array_interface__")


def on_host(given: Any) -> Any:
    """PyTorch's tensors and CuPy's arrays, and lists of them, as NumPy's. Anything else stays as it is."""
    if not is_foreign(given):
        return given
    if isinstance(given, list | tuple):
        return [on_host(one) for one in given]
    if hasattr(given, "detach"):  # PyTorch. NumPy lacks some of its floats
        tensor = given.detach().cpu()
        return (tensor.double() if tensor.is_floating_point() else tensor).numpy()
    return given.get() if hasattr(given, "get") else given  # CuPy


def device_of(given: Any) -> int | None:
    """The number of the GPU that holds an array, or the first in a list or a dict. None if no GPU does."""
    if isinstance(given, list | tuple | dict):
        first = next(iter(given.values() if isinstance(given, dict) else given), None)
        return device_of(first)
    device = getattr(given, "device", None)
    if getattr(device, "type", None) == "cuda":  # PyTorch
        return getattr(device, "index", None)
    return getattr(device, "id", None) if hasattr(given, "__cuda_array_interface__") else None  # CuPy
