"""The scheme's rules while a sentence is annotated."""

import time
from dataclasses import replace

import pytest

from annotator.corpus.checking.rule_runner import RuleMatch
from annotator.corpus.context import Location
from annotator.editing import commands
from annotator.editing.errors import EditError
from annotator.editing.fields import Field, Slot
from annotator.schemes import Rule
from annotator.schemes.changing import with_rule
from annotator.schemes.toml_text import shipped
from annotator.workspace import violations
from parsers.suggestion import Suggestion
from parsers.trees import Tree
from tests.editing.helpers import find, sweep
from tests.workspace.test_workspace import AS_CLAUSE, ON_NOUN, ON_VERB, offered, settle


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr(violations, "WAIT_SECONDS", 60)


def add_rule(work, query, message="No."):
    work.set_scheme(with_rule(work.editor.project_scheme, Rule(query, message)))


def test_a_parse_that_breaks_a_rule_goes_down_the_list(work):
    assert offered(work)[0] == ON_VERB
    add_rule(work, "VP < PP", "Attach it lower.")
    assert offered(work) == [ON_NOUN, AS_CLAUSE, ON_VERB]
    shares = [entry.probability for entry in work.n_best.entries]
    assert shares == sorted(shares, reverse=True) and sum(shares) == pytest.approx(1)


def test_a_shipped_rule_only_weighs():
    suggestions = [Suggestion(Tree((), id=name), p) for name, p in (("a", 0.7), ("b", 0.18), ("c", 0.12))]
    for rule, order in ((shipped()["penn"].rules[0], "acb"), (Rule("S", "No."), "cab")):
        matches = [RuleMatch(rule, Location(key, ())) for key in (0, 1)]
        assert "".join(each.tree.id for each in violations.demoted(suggestions, matches)) == order


def test_a_reading_that_breaks_a_rule_goes_down_the_list_and_says_why(work):
    def readings():
        sweep(work.editor, "with", "telescope")
        settle(work)
        found = work.readings.all
        work.cancel()
        return found

    first, second, *_ = (each.draft.tree.nodes[each.top].label for each in readings())
    add_rule(work, first, "Not so.")
    ordered = readings()
    assert ordered[0].draft.tree.nodes[ordered[0].top].label == second != first
    assert "Breaks a rule: Not so." in ordered[-1].note


def test_a_slow_rule_is_named_and_skipped_while_editing_goes_on(work, monkeypatch):
    offered(work)
    work.n_best.take(0)
    commands.set_field(work.editor, Slot(find(work.editor.tree, "man"), Field.TEXT), "a" * 60 + "h")
    monkeypatch.setattr(violations, "WAIT_SECONDS", 0)
    add_rule(work, "/^(a|aa)+$/", "Slow.")
    add_rule(work, "VP < PP", "Sound.")
    commands.set_field(work.editor, Slot(find(work.editor.tree, "saw"), Field.TAG), "VBZ")
    assert work.editor.tree.words[1].tag == "VBZ" and not work.violations.skipped
    deadline = time.monotonic() + 60
    while not work.violations.all and time.monotonic() < deadline:
        work.client.deliver()
        time.sleep(0.05)
    assert [each.text[:6] for each in work.violations.all] == ["Sound."]
    assert "“Slow.”" in work.notice and "takes too long" in work.notice


def test_no_edit_brings_an_unknown_label_into_a_closed_scheme(work):
    offered(work)
    slot = Slot(find(work.editor.tree, "man"), Field.TAG)
    commands.set_field(work.editor, slot, "NOUN")
    work.set_scheme(replace(work.editor.project_scheme, closed=True))
    commands.set_field(work.editor, slot._replace(field=Field.LEMMA), "man")  # what is there may stay
    with pytest.raises(EditError, match="“NNX” is no tag of this scheme"):
        commands.set_field(work.editor, slot, "NNX")
