"""Where the open sentence, and what is suggested for it, break the project's scheme.

A thread waits for the process that runs the rules, so an edit never does.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial

from annotator.corpus.checking.findings import DISMISSED, mark_of
from annotator.corpus.checking.rule_runner import RuleMatch, RuleRunner, skipping_notes
from annotator.corpus.checking.rules import Violation, as_sentence, broken_rule, unknown_labels
from annotator.editing.editor import Editor
from annotator.project.node_table import block_of
from annotator.schemes import ProjectScheme, Rule
from annotator.schemes.toml_text import shipped
from annotator.workers.channel import Post
from annotator.workers.model_client import Ordering
from parsers.suggestion import Suggestion
from parsers.trees import Tree

WAIT_SECONDS = 0.1
"""For the rules, when the readings of a selection are to be ordered or the sentence is to be done."""
_MOST_NAMED = 3
PENALTY, SHIPPED_PENALTY = 0.05, 0.5
"""What a violation leaves of a suggestion's probability. A shipped rule is often broken by one wrong label in
a tree whose phrases are right, so it only weighs. Whatever breaks a rule of the project's own goes last."""


class Violations(Ordering):
    def __init__(
        self, editor: Editor, post: Post, on_change: Callable[[], None], say: Callable[[str], None]
    ) -> None:
        self._editor, self._post, self._on_change, self._say = editor, post, on_change, say
        self._runner, self._thread = RuleRunner(), ThreadPoolExecutor(1)
        self._seen: tuple[Tree, ProjectScheme] | None = None
        self._asked: Future[list[RuleMatch]] | None = None  # about the open sentence, and not yet taken
        self._is_due = False  # the rules are yet to be asked about the open sentence
        self._overdue: Future[list[RuleMatch]] | None = None  # nothing waits again until this has ended
        self._unknown: list[Violation] = []
        self._broken: list[Violation] = []
        self._named: set[Rule] = set()  # the skipped rules that the annotator has been told of

    @property
    def all(self) -> list[Violation]:
        return [*self._unknown, *self._broken]

    @property
    def nodes(self) -> set[int]:
        return {node_id for violation in self.all for node_id in violation.nodes}

    @property
    def summary(self) -> str:
        """With a space at its end, if there is anything to say."""
        texts = [as_sentence(violation.text) for violation in self.all]
        more = [f"And {len(texts) - _MOST_NAMED} more."] if texts[_MOST_NAMED:] else []
        return f"Against the scheme: {' '.join([*texts[:_MOST_NAMED], *more])} " if texts else ""

    def at(self, node_id: int) -> list[Violation]:
        return [violation for violation in self.all if node_id in violation.nodes]

    @property
    def skipped(self) -> dict[Rule, str]:
        """The rules that have proved faulty or slow, with the reason."""
        return dict(self._runner.skipped)

    def close(self) -> None:
        self._asked, self._is_due = None, False
        self._runner.close()
        self._thread.shutdown(cancel_futures=True)

    # The open sentence

    def refresh(self, afresh: bool = False) -> None:
        """Until the rules have answered, the earlier violations stay, so that their marks do not flicker."""
        tree, scheme, seen = self._editor.tree, self._editor.project_scheme, self._seen
        if seen and seen[0] is tree and seen[1] is scheme and not afresh:
            return
        self._seen = tree, scheme
        self._unknown = self._undismissed(list(unknown_labels(tree, scheme))) if scheme.closed else []
        is_same = seen is not None and seen[0].id == tree.id and bool(scheme.rules)
        self._broken = [each for each in self._broken if is_same and tree.nodes.keys() >= set(each.nodes)]
        if self._asked:
            self._asked.cancel()
        self._asked, self._is_due = None, bool(scheme.rules)
        if self._is_due:
            self._post(self._ask_if_due)  # once the edit is painted, which the other thread would hold up

    def _ask_if_due(self) -> None:
        if self._is_due:
            self._asked, self._is_due = self._ask([self._editor.tree]), False
            self._asked.add_done_callback(lambda future: self._post(partial(self._take, future)))

    def catch_up(self) -> None:
        self._ask_if_due()
        if self._asked and self._has_come(self._asked):
            self._take(self._asked)

    def _take(self, future: Future[list[RuleMatch]]) -> None:
        if future is not self._asked:
            return
        self._asked, tree = None, self._editor.tree
        is_begun = tree.phrases or any(word.tag for word in tree.words)
        broken = self._undismissed([broken_rule(tree, match) for match in future.result() if is_begun])
        if broken != self._broken:
            self._broken = broken
            self._on_change()
        self._name_skipped()

    def _undismissed(self, found: list[Violation]) -> list[Violation]:
        dismissed = set(self._editor.project.setting(DISMISSED, ())) if found else ()
        return [each for each in found if mark_of(self._editor.key, each.nodes, each.text) not in dismissed]

    def _name_skipped(self) -> None:
        new = {rule: reason for rule, reason in self.skipped.items() if rule not in self._named}
        self._named.update(new)
        if notes := skipping_notes(self._editor.project_scheme.rules, new):
            self._say(" ".join(notes))

    # Suggestions

    def at_once(self, suggestions: list[Suggestion]) -> list[Suggestion]:
        """Those that break a rule go down. If the rules are not quick enough, the model's order stays."""
        if not self._may_reorder(suggestions) or self._is_held_up():
            return suggestions
        future = self._ask([each.tree for each in suggestions])
        return demoted(suggestions, future.result()) if self._has_come(future) else suggestions

    def later(self, suggestions: list[Suggestion], then: Callable[[list[Suggestion]], None]) -> None:
        """The same order, without any waiting."""

        def hand_over(future: Future[list[RuleMatch]]) -> None:
            then(suggestions if future.cancelled() else demoted(suggestions, future.result()))

        if self._may_reorder(suggestions):
            future = self._ask([each.tree for each in suggestions])
            future.add_done_callback(lambda future: self._post(partial(hand_over, future)))
        else:
            then(suggestions)

    def _may_reorder(self, suggestions: list[Suggestion]) -> bool:
        return len(suggestions) > 1 and bool(self._editor.project_scheme.rules)

    # Asking

    def _ask(self, trees: Sequence[Tree]) -> Future[list[RuleMatch]]:
        rules, scheme = self._editor.project_scheme.rules, self._editor.scheme
        return self._thread.submit(lambda: self._runner.matches(rules, scheme, block_of(enumerate(trees))))

    def _is_held_up(self) -> bool:
        return self._overdue is not None and not self._overdue.done()

    def _has_come(self, future: Future[list[RuleMatch]]) -> bool:
        if not self._is_held_up() and not wait([future], WAIT_SECONDS).done:
            self._overdue = self._thread.submit(list)  # which ends after all that is under way
        return future.done()


def demoted(suggestions: Sequence[Suggestion], matches: Sequence[RuleMatch]) -> list[Suggestion]:
    """The key of a match is its suggestion's index. The probabilities are shared out anew."""
    broken: list[list[Rule]] = [[] for _ in suggestions]
    for rule, location in matches:
        broken[location.key].append(rule)
    if all(rules == broken[0] for rules in broken):
        return list(suggestions)
    general = {rule for scheme in shipped().values() for rule in scheme.rules}
    own = [sum(rule not in general for rule in rules) for rules in broken]
    weights = [
        each.probability * PENALTY**count * SHIPPED_PENALTY ** (len(rules) - count)
        for each, rules, count in zip(suggestions, broken, own, strict=True)
    ]
    ordered, weight, soundest = [], max(weights), min(broken, key=len)
    for at in sorted(range(len(suggestions)), key=lambda at: (own[at], -weights[at])):
        each, weight = suggestions[at], min(weight, weights[at])
        added = next((rule for rule in broken[at] if broken[at].count(rule) > soundest.count(rule)), None)
        note = f"{each.note} Breaks a rule: {added.message}".strip() if added else each.note
        ordered.append(replace(each, probability=weight, note=note))
    total, left = (sum(each.probability for each in listed) for listed in (suggestions, ordered))
    return [replace(each, probability=each.probability * total / left) if left else each for each in ordered]
