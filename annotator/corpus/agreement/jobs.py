"""What the window asks of all versions in a project, as generators that it runs in the background."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from annotator.corpus.agreement.curation import SentenceState, State, state_of
from annotator.corpus.agreement.matrix import Matrix
from annotator.corpus.agreement.versions import AGREED, Scope, SentenceVersions, all_versions
from annotator.project.snapshot import Snapshot

_STEP = 200  # sentences between two reports


class States(NamedTuple):
    """Of some more sentences."""

    share: float  # of all, so far
    sentences: list[SentenceState]


def agreement_matrix(scope: Scope, reference: str, snapshot: Snapshot) -> Iterator[float | Matrix]:
    """Yields the share that is done, and at last the result."""
    matrix = Matrix(names := scope.names(snapshot), reference)
    shares = matrix.measure(all_versions(snapshot, {*names, reference}), scope)
    yield from (share for number, share in enumerate(shares) if number % _STEP == 0)
    yield matrix


class PersonAgreement(NamedTuple):
    """Labelled F1 on done versions; None where there was nothing to compare."""

    with_others: float | None = None
    with_agreed: float | None = None


def agreement_by_person(snapshot: Snapshot) -> Iterator[dict[str, PersonAgreement]]:
    matrix = _matrix(Scope(only_done=True), AGREED, snapshot)
    yield {
        name: PersonAgreement(
            matrix.pooled(name).figures()["f1"], matrix.scores(AGREED, name).figures()["f1"]
        )
        for name in matrix.people
    }


def _matrix(scope: Scope, reference: str, snapshot: Snapshot) -> Matrix:
    return next(each for each in agreement_matrix(scope, reference, snapshot) if isinstance(each, Matrix))


def to_curate(scope: Scope, snapshot: Snapshot) -> Iterator[States]:
    """A version that the owner alone has needs no curation: it is the one that is shown and exported."""
    sentences = all_versions(snapshot, scope.names(snapshot))
    others = [each for each in sentences if each.records.keys() - {snapshot.owner}]
    return _states(others, scope)


def of_pair(scope: Scope, snapshot: Snapshot) -> Iterator[States]:
    """The sentences that both people of the scope have annotated."""
    common = [each for each in all_versions(snapshot, scope.names(snapshot)) if len(each.records) > 1]
    for share, states in _states(common, scope):
        yield States(share, [each for each in states if each.state is not State.SINGLE])


def all_results(
    scope: Scope, reference: str, pair: Sequence[str] | None, snapshot: Snapshot
) -> Iterator[tuple[Matrix, list[SentenceState]]]:
    """The matrix with the sentences of a pair or of everybody, at once."""
    matrix = _matrix(scope, reference, snapshot)
    parts = of_pair(scope._replace(people=pair), snapshot) if pair else to_curate(scope, snapshot)
    yield matrix, [sentence for part in parts for sentence in part.sentences]


def _states(sentences: Sequence[SentenceVersions], scope: Scope) -> Iterator[States]:
    for start in range(0, len(sentences), _STEP):
        states = (state_of(sentence, scope) for sentence in sentences[start : start + _STEP])
        yield States(min((start + _STEP) / len(sentences), 1), [each for each in states if each])
