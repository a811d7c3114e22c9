"""How a project annotates: as its own scheme says, and otherwise as its trees and its models tell."""

from dataclasses import replace

from annotator.corpus.scheme_in_force import default_scheme
from annotator.editing.settings import SCHEME_OVERRIDES
from annotator.project import Project
from annotator.project.own_scheme import own_scheme, renamings
from annotator.schemes import LabelKind, ProjectScheme
from annotator.workers.scheme_binding import SchemeBinding, not_followed
from parsers.storage import catalog
from parsers.trees.derive import fit, scheme_for
from parsers.trees.labels import after_renamings
from parsers.trees.scheme import Scheme

SAMPLE = 200
"""So many sentences are read to choose the model and to collect labels."""
ENOUGH_TREES = 30
"""So many trees show what a treebank does without."""
_ENOUGH_TAGS = 0.6
"""The share of a bundled model's tags that a project's own scheme must have, for that model to be of use."""


class Conventions:
    def __init__(self, project: Project) -> None:
        self._project = project
        self.own, self.renamings = own_scheme(project), renamings(project)
        self._read_trees()

    def _read_trees(self) -> None:
        self.sample = sample = [self._project.sentence(key).tree for key in self._project.listed()[:SAMPLE]]
        self._shown = scheme_for(sample, self.renamings)
        self._trees = sum(bool(tree.phrases) for tree in sample)
        self.may_have_empties = self._trees < ENOUGH_TREES or any(
            tree.words != tree.terminals for tree in sample
        )

    def reload(self) -> bool:
        """Take up the scheme that the project has now. Returns whether it has changed."""
        before = self.own, self.renamings
        self.own, self.renamings = own_scheme(self._project), renamings(self._project)
        if self.renamings != before[1]:
            self._read_trees()
        return before != (self.own, self.renamings)

    @property
    def for_models(self) -> object:
        """All that bears on the suggestions, which the labels' documentation does not."""
        own = self.own
        said = own and (
            own.closed,
            own.structure,
            own.rules,
            {kind: set(own.table(kind)) for kind in LabelKind},
        )
        return said, self.renamings

    @property
    def binding(self) -> SchemeBinding:
        return SchemeBinding(self.renamings, self.own if self.own and self.own.closed else None)

    def fitting_model(self) -> str | None:
        """The bundled model that suits the sentences, unless the project's scheme has other tags."""
        model = catalog.choose_model(self.sample, self.renamings)
        if model and self.own and (tags := self.own.table(LabelKind.TAG)):
            return model if fit(list(self._scheme_of(model).tags), tags) >= _ENOUGH_TAGS else None
        return model

    def schemes(self, base: str | None, learnt: str | None) -> tuple[ProjectScheme, Scheme]:
        """The scheme in force and the parsers' view of it, given the base model and the project's own."""
        scheme = replace(self._shown_with(base, learnt), **self._project.setting(SCHEME_OVERRIDES, {}))
        return (self.own, self.own.over(scheme)) if self.own else (default_scheme(scheme), scheme)

    def _scheme_of(self, model: str) -> Scheme:
        """In the names that its labels have now."""
        pending = not_followed(catalog.model_about(model), self.renamings)
        return after_renamings(catalog.model_scheme(model), pending)

    def _shown_with(self, base: str | None, own: str | None) -> Scheme:
        """The base model's, unless the corpus has trees that show how it uses that same scheme.

        The project's own model adds its labels, and in a young project with no base all that it has derived.
        """
        scheme, is_young = self._shown, self._trees < ENOUGH_TREES
        if base:
            trained = self._scheme_of(base)
            if trained.name != scheme.name or not self._trees:
                scheme = trained
        elif scheme.name == "derived" and is_young:
            scheme = replace(scheme, crossing_branches=True)
        if own is None:
            return scheme
        learnt = self._scheme_of(own)
        return replace(
            learnt if is_young and not base else scheme,
            crossing_branches=scheme.crossing_branches,
            tags={**learnt.tags, **scheme.tags},
            categories={**learnt.categories, **scheme.categories},
            edges={**learnt.edges, **scheme.edges},
        )
