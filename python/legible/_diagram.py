"""The groups, labels and faults of a diagram, and their conversion to and from the library's arrays."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._tensors import on_host

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")  # as the command blanks them

# The structures of legible.h. An index of -1 is LEGIBLE_NONE.
KINDS = ("node", "edge", "group", "label")
RELATIONS = ("overlaps", "passes through", "sticks out of")
GROUP = np.dtype([("box", "f8", 4), ("parent", "i4"), ("node", "i4"), ("id", "P")], align=True)
LABEL = np.dtype(
    [("box", "f8", 4), ("kind", "i4"), ("owner", "i4"), ("estimated", "i4"), ("text", "P")], align=True
)
FAULT = np.dtype(
    [(key, "i4") for key in ("metric", "relation", "kind1", "index1", "kind2", "index2")]
    + [("x", "f8"), ("y", "f8")],
    align=True,
)


@dataclass(frozen=True, eq=False)
class Groups:
    """Boxes that hold nodes and other groups. Each index is -1 for none."""

    boxes: ArrayLike  # the centre's x and y, the width and the height of each
    members: ArrayLike  # for each node, in the graph's order, the index of its group
    parents: ArrayLike = -1  # for each group, the index of the group that holds it
    nodes: ArrayLike = -1  # for each group, the index of the node that stands for it where edges end on it
    ids: Sequence[str] | None = None


@dataclass(frozen=True, eq=False)
class Labels:
    """Boxes of text. A node's label is placed from the node's centre, and moves with it."""

    boxes: ArrayLike  # the centre's x and y, the width and the height of each
    kinds: ArrayLike = "node"  # of the owners: "node", "edge" or "group", once or for each
    owners: ArrayLike | None = None  # their indices, in the graph's order; by default 0, 1, 2 and so on
    texts: Sequence[str] | None = None
    estimated: ArrayLike = False  # whether the size is an estimate


class Packed(NamedTuple):
    """As the library takes them. The texts are the groups' and then the labels', each ended by a NUL."""

    groups: NDArray[np.void]
    members: NDArray[np.int32]
    labels: NDArray[np.void]
    texts: bytes


def _rows(boxes: ArrayLike, kind: np.dtype[np.void], what: str) -> NDArray[np.void]:
    given = np.asarray(on_host(boxes), np.float64)
    if given.size and (given.ndim != 2 or given.shape[1] != 4):
        raise ValueError(f"the boxes of the {what} must have the shape (k, 4), not {given.shape}")
    rows = np.zeros(given.size // 4, kind)
    rows["box"] = given.reshape(-1, 4)
    return rows


def _column(values: ArrayLike, count: int, what: str) -> NDArray[Any]:
    given = np.asarray(on_host(values))
    if given.shape not in ((), (count,)):
        raise ValueError(f"the {what} must be one value or {count}, not an array of shape {given.shape}")
    return np.broadcast_to(given, count)


def _indices(values: ArrayLike, count: int, what: str) -> NDArray[np.int32]:
    given = _column(values, count, what)
    if count and (given.dtype.kind not in "iu" or given.min() < -1 or given.max() >= 2**31):
        raise ValueError(f"the {what} must be indices, or -1 for none")
    return given.astype(np.int32)


def _texts(given: Sequence[str] | None, count: int, what: str) -> bytes:
    if given is not None and len(given) != count:
        raise ValueError(f"there are {count} boxes and {len(given)} {what}")
    if given is None:
        return bytes(count)
    return "".join(str(text).replace("\0", "\ufffd") + "\0" for text in given).encode(errors="replace")


def pack(groups: Groups | None, labels: Labels | None, node_count: int) -> Packed:
    if not isinstance(groups, Groups | None) or not isinstance(labels, Labels | None):
        raise TypeError("give the groups as legible.Groups, and the labels as legible.Labels")
    groups, labels = groups or Groups([], -1), labels or Labels([])
    of_groups, of_labels = _rows(groups.boxes, GROUP, "groups"), _rows(labels.boxes, LABEL, "labels")
    of_groups["parent"] = _indices(groups.parents, len(of_groups), "parents of the groups")
    of_groups["node"] = _indices(groups.nodes, len(of_groups), "nodes of the groups")
    count = len(of_labels)
    kinds = _column(labels.kinds, count, "kinds of the labels' owners").astype(np.str_)
    matches = kinds[:, None] == np.array(KINDS[:3])
    if not matches.any(axis=1).all():
        raise ValueError('the owner of a label is a "node", an "edge" or a "group"')
    of_labels["kind"] = matches.argmax(axis=1)
    owners = np.arange(count) if labels.owners is None else labels.owners
    of_labels["owner"] = _indices(owners, count, "owners of the labels")
    of_labels["estimated"] = _column(labels.estimated, count, "estimated").astype(np.bool_)
    texts = _texts(groups.ids, len(of_groups), "ids") + _texts(labels.texts, count, "texts")
    return Packed(of_groups, _indices(groups.members, node_count, "members"), of_labels, texts)


def unpack(
    groups: bytearray, members: bytearray, labels: bytearray, texts: list[str]
) -> tuple[Groups | None, Labels | None]:
    of_groups, of_labels = np.frombuffer(groups, GROUP), np.frombuffer(labels, LABEL)
    ids, texts = texts[: len(of_groups)], texts[len(of_groups) :]
    kinds, estimated = np.array(KINDS)[of_labels["kind"]], of_labels["estimated"] != 0
    held = np.frombuffer(members, np.int32)
    return (
        Groups(of_groups["box"], held, of_groups["parent"], of_groups["node"], ids) if groups else None,
        Labels(of_labels["box"], kinds, of_labels["owner"], texts, estimated) if labels else None,
    )


def rest_on_estimates(faults: NDArray[np.void], packed: Packed | None) -> NDArray[np.bool_]:
    """Whether each fault involves a label whose size is estimated."""
    found = np.zeros(len(faults), np.bool_)
    if packed:
        for part in "12":
            is_label = faults[f"kind{part}"] == KINDS.index("label")
            found[is_label] |= packed.labels["estimated"][faults[f"index{part}"][is_label]] != 0
    return found


def rest_on_boxes(faults: NDArray[np.void], is_rough: NDArray[np.bool_] | None) -> NDArray[np.bool_]:
    """Whether each fault involves a box that stands for another shape. Sticking out is the same for both."""
    found = np.zeros(len(faults), np.bool_)
    if is_rough is not None:
        for part in "12":
            is_node = faults[f"kind{part}"] == KINDS.index("node")
            found[is_node] |= is_rough[faults[f"index{part}"][is_node]]
        found[faults["relation"] == RELATIONS.index("sticks out of")] = False
    return found


class Part(NamedTuple):
    """A part of a diagram. Its name is a node, an edge's (source, target), a group's id or a label's text."""

    kind: str
    name: Any
    owner: "Part | None" = None  # of a label

    def __str__(self) -> str:
        if self.kind == "label":
            return f'label "{self.name}" of {self.owner}'
        return f"edge {self.name[0]} -> {self.name[1]}" if self.kind == "edge" else f"{self.kind} {self.name}"


class Fault(NamedTuple):
    metric: str
    first: Part
    relation: str  # "overlaps", "passes through" or "sticks out of"
    second: Part
    point: tuple[float, float]
    estimated: bool  # it involves a label whose size is estimated, or a shape that is scored as its box

    def _doubt(self) -> str:
        return "label size estimated"

    def __str__(self) -> str:
        doubt = f" ({self._doubt()})" if self.estimated else ""
        return _CONTROLS.sub(" ", f"{self.first} {self.relation} {self.second}{doubt}")


class RoughFault(Fault):
    """Its labels, if any, have their true sizes."""

    __slots__ = ()

    def _doubt(self) -> str:
        return "shape estimated by its box"


class PartNames:
    def __init__(self, nodes: Sequence[Hashable], edges: NDArray[np.uint32], packed: Packed) -> None:
        self._nodes, self._edges, self._packed = nodes, edges, packed
        self._texts = packed.texts.decode().split("\0")

    def is_estimated_label(self, kind: str, index: int) -> bool:
        return kind == "label" and bool(self._packed.labels[index]["estimated"])

    def of(self, kind: str, index: int) -> Part:
        if kind == "node":
            return Part(kind, self._nodes[index])
        if kind == "edge":
            return Part(kind, tuple(self._nodes[end] for end in self._edges[index].tolist()))
        if kind == "group":
            return Part(kind, self._texts[index] or index)
        label = self._packed.labels[index]
        owner = self.of(KINDS[label["kind"]], int(label["owner"]))
        return Part(kind, self._texts[len(self._packed.groups) + index] or index, owner)
