"""An annotator who knows the right tree, and sees only what the window shows."""

from collections import Counter

from annotator.editing.completion import empty_elements
from annotator.editing.nodes import wordless_path
from annotator.project import Status
from annotator.suggestions.alternatives import Alternative
from benchmarks.actions.comparing import Goal, Name
from parsers.trees import ROOT
from parsers.trees.bracket import spans_of

MOST_STEPS = 80


def size(name):
    return len(name.positions), -min(name.positions), name.category


class Annotator:
    def __init__(self, devices, gold):
        self.devices, self.work, self.goal = devices, devices.window.work, Goal(gold)
        self._tries = Counter()
        self._by_hand = False  # the parsers have failed to give a bracket that was asked for

    @property
    def tree(self):
        return self.work.editor.tree

    def finish(self):
        """Returns whether the tree was right when it was marked done."""
        key = self.work.editor.key
        for purpose, step in (
            ("brackets", self._mend_brackets),
            ("tags", self._mend_tag),
            ("labels", self._mend_edge),
            ("empties", self._mend_empty),
        ):
            self.devices.purpose = purpose
            for _ in range(MOST_STEPS):
                if not step():
                    break
        self.devices.purpose = "finishing"
        for _ in ("ask", "insist"):
            if self.work.project.sentence(key).status is not Status.DONE:
                self.devices.press("done")
        return self.goal.is_reached(self.work.project.sentence(key).tree)

    def _may_try(self, *attempt):
        self._tries[attempt] += 1
        return self._tries[attempt] <= 2

    # Brackets

    def _mend_brackets(self):
        goal = self.goal
        if not goal.bracket_errors(self.tree):
            return False
        if self._take_suggestion():
            return True
        own = goal.brackets_of(self.tree)
        missing, wrong = goal.brackets - own, own - goal.brackets
        if missing:
            return self._add(max(missing, key=size), wrong)
        return self._dissolve(max(wrong, key=size))

    def _is_right(self, option, tree):
        """Whether a reading has just those of the disputed brackets that are right."""
        positions = {word.id: position for position, word in enumerate(tree.words)}

        def is_gold(bracket):
            words = frozenset(map(positions.get, bracket.words)) - self.goal.punctuation
            return Name(bracket.category.replace("PRT", "ADVP"), words) in self.goal.brackets

        return option.brackets == set(filter(is_gold, option.disputed))

    def _take_suggestion(self):
        """A right reading that the first parse lacks; or else that parse, if it is better than the tree."""
        for option, card in () if self._by_hand else self.devices.options_in_view():
            if option.entry.first and self._is_right(option, self.tree) and self._may_try(option.brackets):
                self.devices.click(card, card.rect().center())
                return True
        errors = [self.goal.bracket_errors(entry.draft.tree) for entry in self.work.n_best.entries[:1]]
        is_better = errors and (errors[0] < self.goal.bracket_errors(self.tree) or not self.tree.phrases)
        if is_better and not self._by_hand and self._may_try("parse", self.tree):
            self.devices.press("take_1")
            return True
        return False

    def _dissolve(self, name):
        self.devices.select(self.goal.find(self.tree, name))
        self.devices.press("delete")
        return self._may_try("dissolve", name, self.tree)

    def _add(self, name, wrong):
        devices, goal = self.devices, self.goal
        category = goal.find(goal.gold, name).category
        alike = [(own, node) for own, node in goal.named(self.tree) if own.positions == name.positions]
        if mislabelled := [node for own, node in alike if own in wrong]:
            self._relabel(mislabelled[0], "category", category)
            return self._may_try("category", name)
        self._tries[name] += 1
        self._by_hand |= self._tries[name] > 1
        for other in wrong if self._by_hand else ():
            own, theirs = name.positions, other.positions
            if own & theirs and not (own <= theirs or theirs <= own):
                return self._dissolve(other)
        if alike:
            devices.select(alike[0][1])
        else:
            self._select_words(name.positions)
        if reading := None if self._by_hand else self.work.readings.current:
            tree = reading.draft.tree
            if goal.name(tree, tree.nodes[reading.top]) == name:
                is_right = all(goal.name(tree, tree.nodes[id]) in goal.brackets for id in reading.proposed)
                is_done = is_right and not goal.bracket_errors(tree)
                devices.press("accept" if is_done or alike else "require")
                return True
        devices.press("wrap")
        devices.choose(category)
        return self._tries[name] < 8

    def _select_words(self, positions):
        words, inside = self.tree.words, range(min(positions), max(positions))
        spans = spans_of(positions | self.goal.punctuation.intersection(inside))
        runs = [own for span in spans if (own := sorted(positions.intersection(span)))]
        for number, run in enumerate(runs):
            self.devices.sweep(words[run[0]], words[run[-1]], adding=number > 0)

    # Labels

    def _relabel(self, node, action, value):
        self.devices.select(node)
        for number, offer in self.work.alternatives.keyed().items():
            if isinstance(offer, Alternative) and (offer.slot.field, offer.choice.label) == (action, value):
                self.devices.press(f"choose_{number}")
                return
        self.devices.press(action)
        self.devices.choose(value)

    def _mend_first(self, action, errors):
        for node, value in errors:
            if self._may_try(action, node.id):
                self._relabel(node, action, value)
                return True
        return False

    def _mend_tag(self):
        return self._mend_first("tag", self.goal.wrong_tags(self.tree))

    def _mend_edge(self):
        return self._mend_first("edge", self.goal.wrong_edges(self.tree))

    # Empty elements

    def _mend_empty(self):
        devices, goal = self.devices, self.goal
        missing = list(goal.unmatched_empties(goal.gold, self.tree))
        for word, key in goal.unmatched_empties(self.tree, goal.gold):
            if self._may_try("empty", key):
                devices.select(word)
                antecedent = next((right[3] for _, right in missing if right[:3] == key[:3]), None)
                devices.press("coindex" if antecedent else "delete")
                self._pick(antecedent)
                return True
        return any(self._may_try("insert", key) and self._insert(word, key[3]) for word, key in missing)

    def _insert(self, word, antecedent):
        devices, goal, gold = self.devices, self.goal, self.goal.gold
        path = wordless_path(gold, word)
        family = gold.children(path[-1].parent)
        index = family.index(path[-1])
        sides = [(node, "empty_before") for node in family[index + 1 :]]
        sides += [(node, "empty_after") for node in family[:index][::-1]]
        for sibling, action in sides:
            if (beside := goal.find(self.tree, goal.name(gold, sibling))) and beside.parent != ROOT:
                devices.select(beside)
                devices.press(action)
                devices.choose(_spelling(path))
                if antecedent and not self.work.picking:
                    devices.press("coindex")
                self._pick(antecedent)
                return True
        return False

    def _pick(self, name):
        if self.work.picking and name and (target := self.goal.find(self.tree, name)):
            self.devices.click_on(target)
        elif self.work.picking:
            self.devices.press("cancel")


def _spelling(path):
    """Of an empty element with the phrase above it. Its function tag is left out unless that is on offer."""
    word, *phrases = path
    if not phrases:
        return word.text
    full = f"{phrases[0].category}-{phrases[0].edge} {word.text}"
    return (
        full if full in (each.spelling for each in empty_elements()) else f"{phrases[0].category} {word.text}"
    )
