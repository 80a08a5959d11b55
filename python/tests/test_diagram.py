"""Groups, labels and faults."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import legible

FIXTURES = Path(__file__).parents[2] / "tests/fixtures"
EDGES, AT = [(0, 2), (1, 2)], [(0, 0), (10, 0), (20, 0)]
PARTS = {
    "sizes": (2, 2),
    "groups": legible.Groups([(10, 0, 6, 6)], members=[-1, 0, -1], ids=["middle"]),
    "labels": legible.Labels([(0, 2, 4, 1), (10, 1, 3, 1)], ["node", "edge"], [0, 1], ["first", "second"]),
}


def test_an_svg_is_scored_as_a_diagram():
    scores = legible.score(FIXTURES / "chain.mermaid.svg")
    assert tuple(scores) == legible.DIAGRAM_METRICS
    assert (scores["label_occlusion"], scores["group_edge_occlusion"], scores["flow"]) == (1, 1, 1)
    assert [str(fault) for fault in legible.faults(FIXTURES / "chain.mermaid.svg", margin=1)] == [
        "edge a -> c passes through node b",
        "edge a -> c passes through group g",
    ]
    with pytest.warns(UserWarning, match="estimates"):
        assert legible.score(FIXTURES / "chain.graphviz.svg")["label_occlusion"] == 1


def test_arrays_give_groups_and_labels():
    assert [(str(fault), fault.point) for fault in legible.faults(EDGES, AT, **PARTS)] == [
        ("edge 0 -> 2 passes through node 1", (10, 0)),
        ('label "second" of edge 1 -> 2 overlaps node 1', (10, 0.75)),
        ("edge 0 -> 2 passes through group middle", (10, 0)),
    ]
    assert "group middle" in legible.report(EDGES, {"one": AT}, **PARTS).html


def test_a_fault_prints_as_one_line():
    labels = legible.Labels([(5, 0, 4, 1)], texts=["a\nb\x1bc"])
    (fault,) = legible.faults([], [(0, 0), (5, 0)], labels=labels)
    assert (fault.first.name, str(fault)) == ("a\nb\x1bc", 'label "a b c" of node 0 overlaps node 1')


def test_a_nodes_label_moves_with_it():
    scorer = pickle.loads(pickle.dumps(legible.Scorer(EDGES, **PARTS)))
    moved = [(20, -2), *AT[1:]]
    assert scorer.score_many([AT, moved])["label_occlusion"].tolist() == [1, 2]
    columns = scorer.per_fault(moved)
    assert (columns["kind1"][0], columns["index1"][0], columns["index2"][0]) == ("label", 0, 2)
    with pytest.raises(ValueError, match="there are 3 faults"):
        scorer.per_fault(AT, max_crossings=2)


def test_naming_one_of_the_seven_reads_as_drawn(tmp_path):
    path = tmp_path / "pair.gv"
    path.write_text('graph { a [pos="0,0"]; b [pos="90,0"]; a -- b }')
    assert legible.score(path, metrics="all").keys() == set(legible.ALL_METRICS)
    assert "detour" in legible.score(path, metrics="all", as_drawn=True)
    with pytest.warns(UserWarning, match="undirected"):
        assert legible.score(path, metrics=iter(["flow"])).keys() == {"flow"}
    with pytest.raises(ValueError, match="as_drawn=True"):
        legible.score(legible.read(path), metrics="diagram")


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"labels": legible.Labels([(1, 2, 3)])}, r"shape \(k, 4\)"),
        ({"labels": legible.Labels(np.ones((4, 4)))}, "owner of label 3"),
        ({"labels": legible.Labels(np.ones((1, 4)), "port")}, "owner of a label"),
        ({"labels": legible.Labels(np.ones((1, 4)), texts=["a", "b"])}, "1 boxes and 2 texts"),
        ({"groups": legible.Groups(np.ones((1, 4)), [0, 0])}, "one value or 3"),
        ({"groups": legible.Groups(np.ones((1, 4)), [0, 0, 0.5])}, "must be indices"),
        ({"groups": legible.Groups(np.ones((1, 4)), -1, parents=0)}, "within itself"),
    ],
)
def test_bad_parts_are_refused(parts, words):
    with pytest.raises(ValueError, match=words):
        legible.score(EDGES, AT, **parts)


def test_a_fault_of_an_estimated_label_warns():
    labels = legible.Labels([(5, 0, 4, 1), (-5, 0, 4, 1)], texts="ab", estimated=[False, True])
    with pytest.warns(UserWarning, match="estimates"):
        found = legible.faults([], [(0, 0), (5, 0)], labels=labels)
    assert [(str(fault), fault.estimated) for fault in found] == [
        ('label "a" of node 0 overlaps node 1', False),
        ('label "b" of node 1 overlaps node 0 (label size estimated)', True),
    ]


def test_a_fault_that_rests_on_the_box_of_a_diamond_is_an_estimate(tmp_path):
    path = tmp_path / "a.gv"
    path.write_text('graph {node [shape=diamond width=1 height=1]; a [pos="0,0"]; b [pos="60,60"]; a -- b}')
    (fault,) = legible.faults(path)
    assert (fault.estimated, str(fault)) == (True, "node a overlaps node b (shape estimated by its box)")
    assert not legible.faults(path, radius=50)[0].estimated
