from parsers.progress import TimeLeft


def told(*moments):
    now = 0
    estimate, texts = TimeLeft(lambda: now), []
    for now, share in moments:  # noqa: B007
        texts.append(estimate.told(share))
    return texts


def test_the_time_left_goes_by_the_pace_after_the_start():
    assert told((0, 0), (60, 0.1), (61, 0.11), (70, 0.2), (130, 0.8), (150, 1)) == [
        *("", "", ""),
        *("about 1 min left", "about 20 s left", ""),
    ]


def test_a_falling_share_begins_a_new_task():
    assert told((0, 0.5), (10, 0.9), (11, 0.001), (21, 0.003))[2:] == ["", "about 1 h 23 min left"]
