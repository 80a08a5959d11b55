"""What a Python program written against 0.2.0 relies on, beyond eb50f03. client.c describes the drawings."""

import base64
import pickle

import networkx as nx
import numpy as np
import pytest

import legible

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = [(0, 0), (4, 4), (0, 4), (4, 0)]
SQUARE_EDGES = [(0, 1), (2, 3), (0, 2)]

CENTRES = [(0, 0), (100, 0), (200, 0), (200, 150)]
EDGES = [(0, 2), (0, 3), (3, 2)]
DRAWING = {
    "sizes": (20, 20),
    "routes": [[(0, 0), (200, 0)], [(0, 0), (0, 150), (200, 150)], [(200, 150), (200, 0)]],
    "groups": legible.Groups([(100, 0, 60, 60), (140, -40, 40, 40)], members=[-1, 0, -1, -1], ids=["g", "h"]),
    "labels": legible.Labels([(100, 8, 40, 20)], kinds="edge", owners=[1], texts=["go"]),
}
SEVEN = {
    "label_occlusion": 1,
    "label_edge_occlusion": 1,
    "group_occlusion": 1,
    "group_edge_occlusion": 1,
    "flow": 2 / 3,
    "compactness": 4 / 121,
    "detour": 1 / 7,
}

# Graphviz does not size its text. The label lies on b at any likely size.
CHAIN = """<svg xmlns="http://www.w3.org/2000/svg"><g class="graph">
<g class="cluster"><title>g</title><polygon points="70,-10 130,-10 130,50 70,50"/></g>
<g class="node"><title>a</title><ellipse cx="0" cy="0" rx="10" ry="10"/></g>
<g class="node"><title>b</title><ellipse cx="100" cy="20" rx="10" ry="10"/></g>
<g class="node"><title>c</title><ellipse cx="200" cy="0" rx="10" ry="10"/></g>
<g class="edge"><title>a&#45;&gt;c</title><path d="M10,0L190,0"/>
  <text text-anchor="middle" x="100" y="15" font-size="10">go</text>
</g>
</g></svg>"""


@pytest.fixture
def chain(tmp_path):
    path = tmp_path / "chain.svg"
    path.write_text(CHAIN)
    return path


def the_seven_of(scores):
    return {key: scores[key] for key in SEVEN}


def test_groups_and_labels_bring_the_metrics_for_diagrams():
    keys = (*legible.METRICS, "node_edge_occlusion", "bending", *SEVEN)
    assert legible.DIAGRAM_METRICS[:17] == keys
    found = legible.score(EDGES, CENTRES, **DRAWING)
    assert tuple(found) == legible.DIAGRAM_METRICS
    assert the_seven_of(found) == pytest.approx(SEVEN)


def test_the_metrics_for_diagrams_by_name():
    found = legible.score(EDGES, CENTRES, metrics="diagram")
    assert tuple(found) == legible.DIAGRAM_METRICS
    assert legible.score(EDGES, CENTRES, metrics="flow") == pytest.approx({"flow": 2 / 3})


@pytest.mark.parametrize("margin", [1, 3, 5.5, 7])
def test_a_margin_forgives_shallow_faults(margin):
    found = legible.score(EDGES, CENTRES, margin=margin, **DRAWING)
    assert found["label_edge_occlusion"] == int(margin < 2)
    assert found["group_occlusion"] == int(margin < 5)
    assert found["label_occlusion"] == int(margin < 6)


def test_faults_name_their_parts():
    found = legible.faults(EDGES, CENTRES, **DRAWING)
    assert [str(fault) for fault in found] == [
        "edge 0 -> 2 passes through node 1",
        'label "go" of edge 0 -> 3 overlaps node 1',
        'edge 0 -> 2 passes through label "go" of edge 0 -> 3',
        "group g overlaps group h",
        "edge 0 -> 2 passes through group g",
    ]
    fault = found[1]
    assert isinstance(fault, legible.Fault)
    assert fault.metric == "label_occlusion"
    assert fault.first == legible.Part(kind="label", name="go", owner=legible.Part("edge", (0, 3)))
    assert fault.relation == "overlaps"
    assert fault.second == legible.Part("node", 1)
    assert fault.point == (100, 4)
    assert not fault.estimated


def test_faults_as_columns():
    scorer = legible.Scorer(EDGES, metrics=["label_occlusion", "group_occlusion"], **DRAWING)
    columns = scorer.per_fault(CENTRES)
    wanted = {
        "metric": ["label_occlusion", "group_occlusion"],
        "relation": ["overlaps", "overlaps"],
        "kind1": ["label", "group"],
        "index1": [0, 0],
        "kind2": ["node", "group"],
        "index2": [1, 1],
        "x": [100, 125],
        "y": [4, -25],
        "estimated": [False, False],
    }
    assert {key: columns[key].tolist() for key in wanted} == wanted
    with pytest.raises(ValueError):
        scorer.per_fault(CENTRES, max_crossings=1)


def test_reading_a_picture(chain):
    layout = legible.read(chain, strict=True)
    assert layout.is_picture
    assert layout.as_drawn
    assert not layout.is_undirected
    assert "SVG" in layout.read_as
    assert list(layout.groups.ids) == ["g"]
    assert layout.groups.members.tolist() == [-1, 0, -1]
    assert list(layout.labels.texts) == ["go"]
    assert layout.labels.estimated.tolist() == [True]


def test_estimated_labels_get_a_warning(chain):
    with pytest.warns(UserWarning, match="estimate"):
        assert legible.score(chain)["label_occlusion"] == 1
    with pytest.warns(UserWarning, match="estimate"):
        found = legible.faults(chain)
    assert [fault.metric for fault in found] == ["label_occlusion", "group_edge_occlusion"]
    assert [fault.estimated for fault in found] == [True, False]


def test_many_graphs_as_lists():
    # On a circle, each four nodes of a complete graph give one crossing.
    graphs = [nx.complete_graph(n) for n in (4, 5, 6)]
    layouts = [nx.circular_layout(graph) for graph in graphs]
    found = legible.score_graphs(graphs, layouts, reduce="host")
    assert found["edge_crossings"].tolist() == [1, 5, 15]


def test_many_graphs_as_a_batch():
    edge_index = np.array([[0, 2, 4], [1, 3, 5]])
    positions = np.array([*SQUARE, (0, 2), (4, 2)])
    found = legible.score_graphs(edge_index, positions, batch=[0, 0, 0, 0, 1, 1])
    assert found["edge_crossings"].tolist() == [1, 0]


def test_a_tracker_tries_moves_and_makes_them():
    scorer = legible.Scorer(SQUARE_EDGES, metrics=["edge_crossings", "max_edge_crossings"])
    tracker = scorer.track(SQUARE)
    assert isinstance(tracker, legible.Tracker)
    assert tracker.radius == pytest.approx(0.1 * 4 / 2)
    assert tracker.try_move(1, (1, 1))["edge_crossings"] == 0
    assert tracker.try_move(1, [(1, 1), (3, 3)])["edge_crossings"].tolist() == [0, 1]
    assert tracker.scores == {"edge_crossings": 1, "max_edge_crossings": 1, "most_crossed_edges": 2}
    assert tracker.per_edge()["crossings"].sum() == 2
    assert tracker.move(1, (1, 1))["edge_crossings"] == 0
    assert tracker.positions.tolist() == [[0, 0], [1, 1], [0, 4], [4, 0]]


def test_a_scorer_that_this_release_pickled():
    scorer = pickle.loads(base64.b64decode(PICKLED))
    found = scorer.score(CENTRES)
    assert the_seven_of(found) == pytest.approx(SEVEN | {"label_edge_occlusion": 0})
    assert scorer.score_many([CENTRES, CENTRES])["group_occlusion"].tolist() == [1, 1]
    assert len(scorer.per_fault(CENTRES)["metric"]) == 4


# pickle.dumps(legible.Scorer(EDGES, margin=3, **DRAWING), protocol=4), from 0.2.0. It was made with NumPy 1,
# whose pickles NumPy 2 reads too.
PICKLED = """
gASVRQcAAAAAAACMD2xlZ2libGUuX3Njb3JlcpSMBlNjb3JlcpSTlCmBlH2UKIwVX2hhc191bmNoZWNrZWRfcm91dGVzlIiMBW5vZGVzlIwI
YnVpbHRpbnOUjAVyYW5nZZSTlEsASwRLAYeUUpSMBl9vcmRlcpSMD2xlZ2libGUuX2FycmF5c5SMCU5vZGVPcmRlcpSTlCmBlH2UKGgGaAuM
B19sYWJlbHOUTowOX2ZvbGxvd3NfaW5kZXiUiIwGX3dhcm5zlIiMDF9pc19kb3VidGZ1bJSJdWKMCV9wcm9ncmVzc5SJjAZfc2V0dXCUjBBs
ZWdpYmxlLl9jb250ZXh0lIwFU2V0dXCUk5QpgZR9lCiMCm5vZGVfY291bnSUSwSMBWVkZ2VzlIwVbnVtcHkuY29yZS5tdWx0aWFycmF5lIwM
X3JlY29uc3RydWN0lJOUjAVudW1weZSMB25kYXJyYXmUk5RLAIWUQwFilIeUUpQoSwFLA0sChpRoIowFZHR5cGWUk5SMAnU0lImIh5RSlChL
A4wBPJROTk5K/////0r/////SwB0lGKJQxgAAAAAAgAAAAAAAAADAAAAAwAAAAIAAACUdJRijAZyb3V0ZXOUjA9sZWdpYmxlLl9sYXlvdXSU
jAxQYWNrZWRSb3V0ZXOUk5QpgZR9lCiMBnN0YXJ0c5RoIWgkSwCFlGgmh5RSlChLAUsEhZRoK4wCdTiUiYiHlFKUKEsDaC9OTk5K/////0r/
////SwB0lGKJQyAAAAAAAAAAAAIAAAAAAAAABQAAAAAAAAAHAAAAAAAAAJR0lGKMBnBvaW50c5RoIWgkSwCFlGgmh5RSlChLAUsHSwKGlGgr
jAJmOJSJiIeUUpQoSwNoL05OTkr/////Sv////9LAHSUYolDcAAAAAAAAAAAAAAAAAAAAAAAAAAAAABpQAAAAAAAAAAAAAAAAAAAAAAAAAAA
AAAAAAAAAAAAAAAAAAAAAADAYkAAAAAAAABpQAAAAAAAwGJAAAAAAAAAaUAAAAAAAMBiQAAAAAAAAGlAAAAAAAAAAACUdJRidWKMBGdwdXOU
aCFoJEsAhZRoJoeUUpQoSwFLAIWUaCuMAmk0lImIh5RSlChLA2gvTk5OSv////9K/////0sAdJRiiUMAlHSUYowHbWV0cmljc5RK/1D8AYwH
b3B0aW9uc5R9lCiMC2lkZWFsX2FuZ2xllEtGjAtzdHJpcF93aWR0aJROjAd0aHJlYWRzlE6MBGhvcHOUSwKMBnNhbXBsZZROjARzZWVklEsA
jAZtYXJnaW6USwOMCGFzX2RyYXdulIiMBm1ldGhvZJRLAIwHYmFja2VuZJRLAIwGcmVkdWNllEsAjAtvcmllbnRhdGlvbpRLAIwGcmFkaXVz
lE51jAVyYWRpaZROjAZzaGFwZXOUaCFoJEsAhZRoJoeUUpQoSwFLBEsChpRoS4lDQAAAAAAAADRAAAAAAAAANEAAAAAAAAA0QAAAAAAAADRA
AAAAAAAANEAAAAAAAAA0QAAAAAAAADRAAAAAAAAANECUdJRiaCFoJEsAhZRoJoeUUpQoSwFLBIWUaCuMAmIxlImIh5RSlChLA4wBfJROTk5K
/////0r/////SwB0lGKJQwQBAQEBlHSUYoaUjAdkaWFncmFtlIwQbGVnaWJsZS5fZGlhZ3JhbZSMBlBhY2tlZJSTlChoIWgkSwCFlGgmh5RS
lChLAUsChZRoK4wDVjQ4lImIh5RSlChLA2h5TiiMA2JveJSMBnBhcmVudJSMBG5vZGWUjAJpZJR0lH2UKGiJaCuMA1YzMpSJiIeUUpQoSwNo
eWhLSwSFlIaUTk5LIEsISwB0lGJLAIaUaIpoVksghpRoi2hWSySGlGiMaEBLKIaUdUswSwhKkP///3SUYolDYAAAAAAAAFlAAAAAAAAAAAAA
AAAAAABOQAAAAAAAAE5A///////////w/jGVVn8AAAAAAAAAgGFAAAAAAAAARMAAAAAAAABEQAAAAAAAAERA///////////y/jGVVn8AAJR0
lGJoIWgkSwCFlGgmh5RSlChLAUsEhZRoVolDEP////8AAAAA//////////+UdJRiaCFoJEsAhZRoJoeUUpQoSwFLAYWUaCuMA1Y1NpSJiIeU
UpQoSwNoeU4oaImMBGtpbmSUjAVvd25lcpSMCWVzdGltYXRlZJSMBHRleHSUdJR9lChoiWgrjANWMzKUiYiHlFKUKEsDaHloS0sEhZSGlE5O
SyBLCEsAdJRiSwCGlGipaFZLIIaUaKpoVkskhpRoq2hWSyiGlGisaEBLMIaUdUs4SwhKkP///3SUYolDOAAAAAAAAFlAAAAAAAAAIEAAAAAA
AABEQAAAAAAAADRAAQAAAAEAAAAAAAAAAAAAAPT+MZVWfwAAlHSUYkMHZwBoAGdvAJR0lIGUdWKMCF9pc19idXN5lImMB19yYWRpdXOUR3/4
AAAAAAAAdWIu
"""
