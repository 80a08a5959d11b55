"""The library's options as typed keywords. Type checkers read _keywords.pyi, which the build writes."""

from typing import TYPE_CHECKING, Any, TypedDict

from ._option_table import MATCHING, READING, SCORING

# Scorer converts these itself.
_CONVERTED = ("metrics", "radius", "as_drawn")

TABLES = {
    "TableOptions": {name: option for name, option in (SCORING | MATCHING).items() if name not in _CONVERTED},
    "ReadingOptions": READING,
}

if TYPE_CHECKING:

    class TableOptions(TypedDict, total=False): ...

    class ReadingOptions(TypedDict, total=False): ...

else:
    TableOptions = TypedDict("TableOptions", dict.fromkeys(TABLES["TableOptions"], Any), total=False)
    ReadingOptions = TypedDict("ReadingOptions", dict.fromkeys(READING, Any), total=False)
