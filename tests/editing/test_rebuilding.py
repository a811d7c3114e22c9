"""Real trees can be built from their bare words with the editor's own commands."""

from dataclasses import replace
from itertools import islice

import pytest

from annotator.editing import commands
from annotator.editing.fields import Field, Slot, index_text
from annotator.editing.nodes import lineage, terminals_below
from annotator.editing.selection import Selection
from annotator.formats import read
from parsers.trees import Phrase, Word
from tests.editing.helpers import NEGRA, PENN
from tests.project.helpers import export_project


def bare(gold):
    words = tuple(Word(number, word.text) for number, word in enumerate(gold.words, 1))
    return replace(gold, terminals=words, phrases=(), comments=(), source=None)


class Rebuilder:
    def __init__(self, editor, gold):
        self.editor, self.gold = editor, gold
        self.ids = {0: 0} | {
            theirs.id: ours.id for theirs, ours in zip(gold.words, editor.tree.words, strict=True)
        }

    def run(self):
        for word in self.gold.words:
            self.set(word, Field.TAG, word.tag)
        self.group(lambda phrase: self.gold.positions(phrase.id))
        for index, word in enumerate(self.gold.terminals):
            if word.empty:
                self.insert(word, self.gold.terminals[:index])
        self.group(lambda phrase: not self.gold.positions(phrase.id))
        self.link()
        for node in self.gold.nodes.values():
            for field in (Field.EDGE, Field.LEMMA, Field.MORPHOLOGY, Field.COMMENT):
                self.set(node, field, getattr(node, field))
            for label, parent in node.secondary:
                commands.set_secondary(self.editor, self.ids[node.id], self.ids[parent], label)
        commands.set_comments(self.editor, "\n".join(self.gold.comments))

    def set(self, node, field, value):
        if getattr(self.editor.tree.nodes[self.ids[node.id]], field) != value:
            commands.set_field(self.editor, Slot(self.ids[node.id], field), value)

    def group(self, is_due):
        for phrase in reversed(list(self.gold.walk())):
            if isinstance(phrase, Phrase) and is_due(phrase):
                children = {
                    self.ids[child.id] for child in self.gold.children(phrase.id) if child.id in self.ids
                }
                self.editor.select(Selection(marked=frozenset(children)))
                commands.group(self.editor, phrase.category)
                self.ids[phrase.id] = self.editor.focus.id
                if punctuation := children - {
                    child.id for child in self.editor.tree.children(self.ids[phrase.id])
                }:
                    commands.move(self.editor, punctuation, self.ids[phrase.id])

    def insert(self, element, earlier):
        host = next(self.ids[node] for node in reversed(lineage(self.gold, element.id)) if node in self.ids)
        tree, before = self.editor.tree, {self.ids[word.id] for word in earlier}
        children = [child.id for child in tree.children(host)]
        left = [child for child in children if terminals_below(tree, [child])[0].id in before]
        self.editor.select(Selection(left[-1] if left else children[0]))
        self.ids[element.id] = commands.insert_empty(self.editor, element.text, after=bool(left))

    def link(self):
        antecedents = {phrase.coindex: phrase.id for phrase in self.gold.phrases if phrase.coindex}
        for node in self.gold.nodes.values():
            number = node.coindex if isinstance(node, Word) else node.gap_index
            if number in antecedents and antecedents[number] != node.id:
                gapping = isinstance(node, Phrase)
                commands.coindex(self.editor, self.ids[node.id], self.ids[antecedents[number]], gapping)
        # The corpus does not always count from the left as the editor does; such numbers are typed.
        for node in self.gold.nodes.values():
            if index_text(node) not in ("", index_text(self.editor.tree.nodes[self.ids[node.id]])):
                commands.set_field(self.editor, Slot(self.ids[node.id], Field.INDEX), index_text(node))


def has_links(tree):
    return any(node.secondary or index_text(node) for node in tree.nodes.values())


@pytest.mark.parametrize(("name", "scheme"), [("de-pcc/dev.export", NEGRA), ("en-masc/dev.mrg", PENN)])
def test_fifty_trees_are_rebuilt_and_exported_as_they_were(name, scheme, treebanks, edit, tmp_path):
    trees = list(islice(read(treebanks / name), 400))
    linked = [tree for tree in trees if has_links(tree)][:25]
    gold = linked + [tree for tree in trees if not has_links(tree)][: 50 - len(linked)]
    assert len(gold) == 50 and len(linked) >= 20
    editor = edit(map(bare, gold), scheme)
    for key, tree in zip(editor.project.ids(), gold, strict=True):
        editor.show(key)
        Rebuilder(editor, tree).run()

    exported = tmp_path / (treebanks / name).name
    export_project(editor.project, exported)

    for ours, theirs in zip(read(exported), gold, strict=True):
        assert replace(ours, id=theirs.id).canonical() == theirs.canonical()
