"""Any run of edits, splits, joins and outages on four machines ends in one state, with every word once."""

import os
import random
from contextlib import suppress

import pytest

from annotator.project import ProjectError
from annotator.project.snapshot import Snapshot
from annotator.project.storage.sqlite.connections import connect, structural_fault
from tests.formats.samples import with_word, words
from tests.project.helpers import join, split, texts

RUNS = int(os.environ.get("ANNOTATOR_TEAM_RUNS", "1"))  # try some dozens after a change to the synchronizing


def act(project, chance, tag):
    """Returns whether it saved a tree with this tag."""
    key = chance.choice(project.ids())
    tree = project.sentence(key).tree
    step = chance.choice(
        ["save", "save", "undo", "redo", "done", *(["split", "join"] if project.is_curating else [])]
    )
    with suppress(ProjectError):
        if step == "save":
            return bool(project.save(key, with_word(tree, 0, tag=tag)))
        if step == "done":
            project.set_status(key, "done")
        elif step == "split" and len(tree.words) > 1:
            split(project, key, chance.randrange(1, len(tree.words)))
        elif step == "join" and project.neighbour(key, 1):
            join(project, key)
        elif step in ("undo", "redo"):
            getattr(project, step)(key)
    return False


def state(project):
    return [(key, *project.sentence(key)[1:4]) for key in project.ids()]


@pytest.mark.parametrize("seed", range(RUNS))
def test_all_copies_end_alike_and_no_edit_is_lost(team, seed):
    chance, machines, saved = random.Random(seed), [], []
    team.assign("first")
    for who in ("first", "first", "curator", "deputy"):
        line = team.line()
        machines.append((line, team.open(who)))
    text = " ".join(texts(machines[0][1]))
    for number in range(60):
        line, project = chance.choice(machines)
        if chance.random() < 0.15:
            line.is_cut = not line.is_cut
        elif not line.is_cut and chance.random() < 0.3:
            project.synchronize()
        with project.storage.database.exclusive():
            project.refresh()
            saved += [f"tag{number}."] if act(project, chance, f"tag{number}.") else []
    for line, _ in machines:
        line.is_cut = False
    for _, project in machines * 3:
        project.synchronize()

    desk, laptop, curator, deputy = (project for _, project in machines)
    team.use_machine("new")
    assert state(desk) == state(laptop) == state(team.open("first"))
    assert state(curator) == state(deputy) == state(team.open("leader"))
    for _, project in machines:
        assert (project.state.unsent, structural_fault(connect(project.path))) == (0, None)
        assert " ".join(word for key in project.ids() for word in words(project.sentence(key).tree)) == text
    with Snapshot(curator.path) as snapshot:
        assert all(each.tree == desk.sentence(each.key).tree for each in snapshot.records(team.name("first")))
    history = repr(team.query("SELECT tree FROM treebank.revisions"))
    assert [tag for tag in saved if tag not in history] == []
