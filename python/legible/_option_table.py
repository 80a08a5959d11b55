"""The library's table of options, by their Python names."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

from . import _native


class Option(NamedTuple):
    kind: int
    number: int  # its legible_option, or -1
    is_for_reading: int
    section: str | None
    choices: list[str]
    least: float
    usual: float  # the default. One below `least` means that the library chooses

    def hint(self) -> str:
        """Its type, as an annotation."""
        if self.kind == _native.TAKES_CHOICE:
            return f"Literal{self.choices!r}" if self.number >= 0 else "str"
        hints = {
            _native.TAKES_NUMBER: "float | None",
            _native.TAKES_WHOLE_NUMBER: "int | None",
            _native.TAKES_NOTHING: "bool | None",
            _native.TAKES_TEXT: "str | int",
        }
        return hints.get(self.kind, "Any")


OPTIONS = {name.replace("-", "_"): Option(*rest) for name, *rest in _native.option_table()}  # type: ignore[arg-type]

# The keywords. An option of the section "Output" is an argument of the functions that it concerns.
SCORING = {
    name: option
    for name, option in OPTIONS.items()
    if option.number >= 0 and option.section in ("Scoring", "Hardware")
}
READING = {name: option for name, option in OPTIONS.items() if option.is_for_reading and option.section}

# Those that also say how to read arrays and frames.
MATCHING = {
    name: option for name, option in READING.items() if name.endswith("_column") or name in ("ends", "strict")
}


def index_among(name: str, value: str, choices: Sequence[str]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices.index(value)


def as_number(name: str, value: Any) -> float | None:
    """What the library takes for a keyword's value. None is the default."""
    option = OPTIONS[name]
    if value is not None and option.kind == _native.TAKES_CHOICE:
        return index_among(name, value, option.choices)
    if value == option.usual and option.usual < option.least:  # the library would take it for the default
        raise ValueError(f"{name} must be over 0, or None for the default")
    return cast(float | None, value)


def set_option(context: "_native.Context", name: str, value: float | None) -> None:
    if value is not None:
        _native.set_option(context, OPTIONS[name].number, value)


def as_settings(options: dict[str, Any]) -> dict[str, str]:
    """The options of reading, as the library takes them."""
    settings = {}
    for name, value in options.items():
        is_switch = name in READING and READING[name].kind == _native.TAKES_NOTHING
        is_given = bool(value) if is_switch else value is not None
        if is_given:
            settings[name.replace("_", "-")] = "yes" if is_switch else str(value)
    return settings
