"""Copies the arrays of PyTorch and CuPy to the host, without importing either."""

from typing import Any


def _is_foreign(given: Any) -> bool:
    if isinstance(given, list | tuple):
        return len(given) > 0 and _is_foreign(given[0])
    return hasattr(given, "detach") or hasattr(given, "__cuda_array_interface__")


def on_host(given: Any) -> Any:
    """PyTorch's tensors and CuPy's arrays, and lists of them, as NumPy's. Anything else stays as it is."""
    if not _is_foreign(given):
        return given
    if isinstance(given, list | tuple):
        return [on_host(one) for one in given]
    if hasattr(given, "detach"):  # PyTorch. NumPy lacks some of its floats
        tensor = given.detach().cpu()
        return (tensor.double() if tensor.is_floating_point() else tensor).numpy()
    return given.get() if hasattr(given, "get") else given  # CuPy
