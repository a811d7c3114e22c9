"""An open project with the model's help: all that the window shows, and nothing of how."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from annotator.editing import commands
from annotator.editing.checks import omissions
from annotator.editing.draft import Constraint
from annotator.editing.editor import Editor
from annotator.editing.errors import EditError
from annotator.editing.events import Event
from annotator.editing.nodes import contents, lineage
from annotator.editing.removals import Removals
from annotator.editing.selection import Selection
from annotator.editing.settings import EMPTIES, MODEL, PARSERS_OFF, SCHEME_OVERRIDES
from annotator.editing.vocabulary import Vocabulary
from annotator.learning.learner import LEARNING, Learner
from annotator.learning.sentence_order import SentenceOrder
from annotator.project import Project, Status
from annotator.project.own_scheme import set_own_scheme
from annotator.schemes import ProjectScheme
from annotator.schemes.changing import with_structure
from annotator.suggestions.alternatives import Alternatives
from annotator.suggestions.doubts import Doubts, chance_of_all
from annotator.suggestions.empty_elements import EmptyElementProposer
from annotator.suggestions.labeller import Labeller
from annotator.suggestions.n_best import NBestList
from annotator.suggestions.readings import Readings
from annotator.workers.download import EncoderDownload
from annotator.workers.model_client import ModelClient, Ordering
from annotator.workers.model_server import Priority
from annotator.workspace.conventions import Conventions
from annotator.workspace.folds import Folds
from annotator.workspace.label_counts import LabelCounts
from annotator.workspace.violations import Violations
from parsers.errors import InputError
from parsers.storage import catalog
from parsers.trees import ROOT, Phrase
from parsers.trees.scheme import Scheme

WAIT_SECONDS = 0.15
"""Seconds that an action waits for an answer that it may build on."""


@dataclass
class TargetChoice:
    """A command that waits for the annotator to pick a phrase."""

    prompt: str
    targets: Sequence[int]
    on_pick: Callable[[int], None]
    at: int | None = None


class Workspace:
    def __init__(self, project: Project, client: ModelClient) -> None:
        self.project, self.client = project, client
        self.changed = Event()
        self.notice = ""  # for the annotator, until the next action
        self.picking: TargetChoice | None = None
        self.faulty: set[int] = set()  # what was pointed out when the sentence was to be marked done
        self.found: set[int] = (
            set()
        )  # what a search or the question has pointed out, until the selection changes
        self._conventions = Conventions(project)
        self.editor = Editor(project, Scheme(""))
        self.folds = Folds(self.editor)
        self.removals = Removals(self.editor)
        self.labeller = Labeller(self.editor, client, self.say)
        self.empties = EmptyElementProposer(self.editor, client, self.say)
        self.doubts = Doubts(self.editor)
        self.readings = Readings(self.editor, client, self.changed.emit)
        self.n_best = NBestList(self.editor, client, self.changed.emit)
        self.alternatives = Alternatives(self.editor, client, self.n_best, self.changed.emit)
        self.empties.is_on = project.setting(EMPTIES, self._conventions.may_have_empties)
        self.learner = Learner(self.editor, client, self._on_learning)
        self.download = EncoderDownload(client.post, self.changed.emit, self._on_downloaded)
        self.order = SentenceOrder(self.editor, client, self.changed.emit)
        self.vocabulary = Vocabulary(self.editor.scheme, [*self._conventions.sample, self.editor.tree])
        self.label_counts = LabelCounts(self.editor, client.post)
        self.violations = Violations(self.editor, client.post, self.changed.emit, self.say)
        client.ordering = self.violations
        self._seen = self.editor.key, self.editor.draft
        self.editor.changed.connect(self._follow)
        self.editor.reordered.connect(self.follow_scheme)
        self._use_chosen()

    # The model

    def _use_chosen(self) -> None:
        try:
            self._use(self.project.setting(MODEL))
        except (InputError, OSError) as error:
            self._turn_to_model()
            self.notice = f"{error} Choose another model in the Corpus menu."

    def choose_model(self, choice: str | None) -> None:
        """`choice` is as the MODEL setting."""
        self._use(choice)
        self.project.set_setting(MODEL, choice)

    def _use(self, choice: str | None) -> None:
        learner = self.learner
        base = self._conventions.fitting_model() if choice is None else choice or None
        if base:
            catalog.model_scheme(base)  # refuses what is no model, before anything has changed
        self.download.look_for(catalog.encoder_for(base))
        learner.start(base)
        try:
            self._turn_to_model()
        except (InputError, OSError):
            if not learner.in_use:
                raise
            self._do_without_own_model()

    def _turn_to_model(self) -> None:
        model = self.learner.model
        self._take_scheme()
        self.parsers = catalog.full_parsers(model) if model else []
        self.client.use(model, self._do_without_own_model)
        self.labeller.refresh(afresh=True)
        self.readings.prepare()
        self.readings.refresh(afresh=True)
        self.n_best.start(self.parsers, self.project.setting(PARSERS_OFF, []), new_model=True)
        self.order.renew()
        self.changed.emit()

    def _take_scheme(self) -> None:
        learner, editor = self.learner, self.editor
        schemes = self._conventions.schemes(learner.base, learner.model if learner.in_use else None)
        editor.project_scheme, editor.scheme = schemes
        self.vocabulary.use(*schemes)
        self.client.binding = self._conventions.binding
        self.violations.refresh()

    def _do_without_own_model(self) -> None:
        if self.learner.in_use:
            self.notice = "The project's own model cannot be read. It is being learnt again."
            self.learner.discard()
            self._turn_to_model()

    def _on_learning(self, has_new_model: bool) -> None:
        if has_new_model and self.project.setting(MODEL) is None:
            # The automatic choice goes by the tags, which from now on are the annotator's own.
            self.project.set_setting(MODEL, self.learner.base or "")
        if has_new_model and self.learner.in_use and self.client.available:
            self.client.hand_over(str(self.learner.path), self._on_handed_over)
        elif has_new_model:
            self._turn_to_model()
        self.changed.emit()

    def _on_handed_over(self, failure: str) -> None:
        if failure:
            self.say(f"The model that was just learnt could not be taken up. {failure}")
            return
        self._take_scheme()
        if self.parsers != (parsers := catalog.full_parsers(self.learner.path)):
            self.parsers = parsers
            self.n_best.start(parsers, self.project.setting(PARSERS_OFF, []))
        self.n_best.renew()
        self.order.renew()
        self.changed.emit()

    def download_encoder(self) -> None:
        self.download.start()
        self.changed.emit()

    def _on_downloaded(self, failure: str) -> None:
        if not failure:
            self._use(self.project.setting(MODEL))
        self.say(failure or "The encoder is here. From now on it helps with every suggestion.")

    def toggle_learning(self) -> None:
        self.project.set_setting(LEARNING, not self.learner.is_on)
        self._use(self.project.setting(MODEL))

    def close(self) -> None:
        """The caller closes the project and the model client."""
        self.learner.stop()
        self.download.stop()
        self.client.forget()
        self.client.ordering = Ordering()
        self.n_best.close()
        self.violations.close()
        self.label_counts.close()

    def set_scheme(self, scheme: ProjectScheme | None) -> None:
        """With None, the project goes back to a shipped or a derived one."""
        set_own_scheme(self.project, scheme)
        self.follow_scheme()

    def follow_scheme(self) -> None:
        """Take up the scheme, if it was changed or a renaming was undone. The suggestions follow."""
        before = self._conventions.for_models
        if not self._conventions.reload():
            return
        if self._conventions.for_models == before:
            self._take_scheme()
            self.changed.emit()
            return
        self.vocabulary.begin_with([*self._conventions.sample, self.editor.tree])
        self._use_chosen()

    def toggle_scheme_option(self, name: str) -> None:
        """A new treebank has no trees yet to show what its scheme allows."""
        value = not getattr(self.editor.scheme, name)
        if own := self._conventions.own:
            self.set_scheme(with_structure(own, name, value))
        else:
            self.project.set_setting(
                SCHEME_OVERRIDES, self.project.setting(SCHEME_OVERRIDES, {}) | {name: value}
            )
            self._turn_to_model()

    def switch_parser(self, parser: str, on: bool) -> None:
        off = {*self.project.setting(PARSERS_OFF, []), parser} - ({parser} if on else set())
        self.project.set_setting(PARSERS_OFF, sorted(off))
        self.n_best.start(self.parsers, sorted(off))
        self.changed.emit()

    def toggle_empties(self) -> None:
        self.empties.is_on = not self.empties.is_on
        self.project.set_setting(EMPTIES, self.empties.is_on)

    def catch_up(self) -> None:
        """Let the answers to the last action come in, so that fast typing does what slow typing does."""
        if self.client.ready:
            self.client.wait(WAIT_SECONDS, Priority.QUICK)
        self.n_best.catch_up(2 * WAIT_SECONDS)

    def _follow(self) -> None:
        editor = self.editor
        key, draft = self._seen
        self.found = set()
        if key != editor.key:
            self.folds.forget()
            self.order.follow()
            self.vocabulary.learn(editor.tree)
            self.readings.prepare()
        if draft is not editor.draft:
            self.faulty = set()
            self.folds.forget(but_for=editor.tree.nodes)
            if key != editor.key or draft.tree.nodes.keys() != editor.tree.nodes.keys():
                self.picking = None
        self._seen = editor.key, editor.draft
        self.violations.refresh()
        self.labeller.refresh()
        self.readings.refresh()
        self.n_best.refresh()
        self.empties.refresh()
        self.learner.follow()
        self.changed.emit()

    def say(self, notice: str) -> None:
        if notice != self.notice:
            self.notice = notice
            self.changed.emit()

    def point_out(self, node_ids: Collection[int]) -> None:
        self.found = set(node_ids)
        self.changed.emit()

    @property
    def chance(self) -> float | None:
        """How likely a complete tree is to be wholly right, as far as the model made it."""
        draft, n_best = self.editor.draft, self.n_best
        if self.editor.is_done or not draft.guessed:
            return None
        parses = n_best.entries if draft.tentative and not n_best.stale else []
        taken = next((each.probability for each in parses if each.is_taken), None)
        if taken is None and omissions(draft.tree, self.editor.scheme):
            return None
        return chance_of_all(draft.guessed, taken)

    # Picking a phrase

    def set_picking(self, picking: TargetChoice | None) -> None:
        if picking is not self.picking:
            self.picking = picking
            self.changed.emit()

    def step_target(self, direction: int) -> None:
        if (picking := self.picking) and picking.targets:
            start = (
                picking.targets.index(picking.at)
                if picking.at in picking.targets
                else -1
                if direction > 0
                else 0
            )
            picking.at = picking.targets[(start + direction) % len(picking.targets)]
            self.changed.emit()

    def climb_target(self, upwards: bool) -> None:
        """To the nearest target above or below the current one."""
        if (picking := self.picking) and picking.at is not None:
            tree = self.editor.tree
            above = lineage(tree, picking.at)[::-1] if picking.at != ROOT else []
            candidates = above if upwards else [node.id for node in tree.walk(picking.at)]
            picking.at = next((node for node in candidates if node in picking.targets), picking.at)
            self.changed.emit()

    def pick(self, target: int) -> None:
        if picking := self.picking:
            self.set_picking(None)
            picking.on_pick(target)

    # What a key does depends on what is shown

    @property
    def is_proposing(self) -> bool:
        """Whether something is on show that `accept` would take."""
        looked_at = self.picking or self.doubts.current or self.n_best.previewed is not None
        return bool(looked_at or self.readings.all or self.readings.waiting)

    def accept(self) -> None:
        n_best = self.n_best
        if self.picking:
            if self.picking.at is not None:
                self.pick(self.picking.at)
        elif n_best.previewed is None and self.doubts.current:
            self.doubts.confirm()
        elif n_best.previewed is None:
            self.readings.keep()
        elif n_best.phrase is None:
            n_best.take(n_best.previewed)
        else:
            n_best.take_phrase(n_best.previewed, n_best.phrase)

    def cycle(self, direction: int) -> None:
        """The next target, parse or reading."""
        if self.picking:
            self.step_target(direction)
        elif self.editor.selection and self.n_best.previewed is None:
            self.doubts.leave()
            self.readings.cycle(direction)
        else:
            self.n_best.step(direction)

    def choose(self, number: int) -> None:
        """Take the reading or label that has this key."""
        self.alternatives.gather()
        self.catch_up()
        self.alternatives.choose(number)

    def cancel(self) -> None:
        if self.picking:
            self.set_picking(None)
        elif self.n_best.previewed is not None:
            self.n_best.pin(None)
        else:
            self.editor.select(Selection())

    def constrain(self, wanted: bool) -> None:
        """Require or forbid the phrase that is pointed at, previewed or selected; or any over these words."""
        editor, n_best, reading = self.editor, self.n_best, self.readings.current
        tree, node_ids = editor.tree, editor.chosen.nodes
        if n_best.previewed is not None and n_best.phrase is not None:
            tree, node_ids = n_best.entries[n_best.previewed].draft.tree, (n_best.phrase,)
        elif reading:
            tree, node_ids = reading.draft.tree, (reading.top,)
        elif self.readings.refusal and wanted:
            raise EditError(self.readings.refusal)
        if not node_ids:
            raise EditError("Select some words, or point at a proposed phrase.")
        first, words = tree.nodes[node_ids[0]], contents(tree, editor.scheme)
        category = first.category if isinstance(first, Phrase) and len(node_ids) == 1 else ""
        bracket = Constraint(category or None, frozenset().union(*map(words.__getitem__, node_ids)))
        n_best.constrain(bracket, wanted)

    def toggle_collapsed(self) -> None:
        """The selected phrases; with none selected, expand all."""
        phrases = commands.selected_phrases(self.editor)
        self.folds.toggle(phrases) if phrases else self.folds.fold_only(())
        self.changed.emit()

    def finish(self) -> bool:
        """Mark the sentence done. What is missing or breaks a rule, the first call only points out."""
        if self.editor.is_done:
            return True
        found = omissions(self.editor.tree, self.editor.scheme)
        self.violations.catch_up()
        if (found or self.violations.all) and not self.faulty:
            self.editor.select(Selection())
            self.faulty = {node for omission in found for node in omission.nodes} | self.violations.nodes
            missing = f"Not complete: {'; '.join(each.text for each in found)}. " if found else ""
            self.say(f"{missing}{self.violations.summary}Mark it done again to insist.")
            return False
        self.faulty = set()
        self.editor.set_status(Status.DONE)
        return True
