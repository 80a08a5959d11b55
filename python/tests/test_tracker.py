def test_the_scores_follow_a_move_that_ctrl_c_ends(monkeypatch):
    tracker = legible.Scorer([(0, 1), (2, 3)]).track([(0, 0), (4, 4), (0, 4), (4, 0)])
    move = legible._native.move

    def interrupted(*arguments):
        move(*arguments)
        raise KeyboardInterrupt  # as Python does when the call returns

    monkeypatch.setattr(legible._native, "move", interrupted)
    with pytest.raises(KeyboardInterrupt):
        tracker.move(1, (1, 1))
    assert tracker.positions[1].tolist() == [1, 1] and tracker.scores["edge_crossings"] == 0
