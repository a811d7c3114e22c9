"""One update of a project's model, in a process that exists only for this."""

import json
import os
import zlib
from collections.abc import Mapping
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NamedTuple

from annotator.learning.training_plan import TrainingPlan, fingerprint, plan
from annotator.project.own_scheme import HasSettings, own_scheme, renamings
from annotator.project.own_work import done_records
from annotator.project.snapshot import Snapshot
from annotator.workers.model_server import explained
from annotator.workers.scheme_binding import FOLLOWED, followed, following
from parsers.errors import InputError
from parsers.processes import lower_priority
from parsers.resources import cache_folder
from parsers.storage.catalog import encoder_for, model_about, uses_encoder
from parsers.storage.files import replace_file
from parsers.storage.pretrained import MULTILINGUAL

NOTES = "project"
"""Where a model's `about` says what it has learnt from a project."""
_TRAINING = "recipe", "seed", "sentences", "words", "text_words"
"""What a model's `about` says of its training. Adapting leaves these as they are."""


class UpdateJob(NamedTuple):
    project: Path
    base: str | None  # the model that the project began with
    model: Path  # the project's own
    has_model: bool
    scratch: Path  # a folder beside the model, which the caller removes


class Update(NamedTuple):
    """What came of it."""

    replaced: bool = False
    sentences: int = 0  # that the new model has learnt from
    words: int = 0
    checked: int = 0  # sentences
    errors_before: int | None = None  # None where there was no model
    errors_after: int = 0
    failure: str = ""


def serve(job: UpdateJob, connection: Connection) -> None:
    lower_priority()
    try:
        connection.send(update(job))
    except Exception as error:
        connection.send(Update(failure=explained(error)))


def update(job: UpdateJob) -> Update:
    """The project's model is replaced by one that was read back from its file and makes no more errors."""
    from parsers import load_model  # NumPy and Numba load here, never in the window's process
    from parsers.training.adapting import adapt, errors
    from parsers.training.checkpoints import Checkpoints
    from parsers.training.pipeline import Settings, train

    own = load_model(job.model) if job.has_model else None
    with Snapshot(job.project) as snapshot:
        scheme, renamed, mark = own_scheme(snapshot), renamings(snapshot), scheme_mark(snapshot, job.base)
    is_outdated = own and (lacks_network(job.model, job.base) or _has_other_base(own.about, job.base))
    notes = own.about.get(NOTES, {}) if own and not is_outdated else {}
    if is_of_other_scheme := notes.get("scheme", "") != mark:
        notes = {}
    known = {int(each, 16) for each in notes.get("fingerprints", "").split()}
    planned = plan(done_records(job.project), known, notes.get("afresh", 0))
    if planned is None:
        return Update()

    base = following(load_model(job.base), renamed) if job.base and planned.afresh else None
    start, training = base if planned.afresh else own, [record.tree for record in planned.training]
    cache = Checkpoints(_vector_cache(job.project))
    if start:
        candidate = adapt(start, training, checkpoints=cache)
    else:
        encoder = MULTILINGUAL if MULTILINGUAL.is_usable else None
        settings = Settings(
            held_out=0, encoder=encoder, scheme=scheme.for_training(training) if scheme else None
        )
        candidate = train(training, settings, checkpoints=cache)
    notes = _notes(planned, notes.get("afresh", 0)) | {"scheme": mark}
    candidate.about = {**candidate.about, NOTES: notes, FOLLOWED: renamed}
    job.scratch.mkdir(exist_ok=True)
    draft = job.scratch / job.model.name
    candidate.save(draft, quickly=True)

    working, checked = following(own, renamed) if own else base, [record.tree for record in planned.checked]
    before = errors(working, checked) if working else None
    del own, base, start, working, candidate  # each holds some hundred megabytes
    candidate = load_model(draft)
    candidate.warm_up()
    after = errors(candidate, checked)
    if replaced := before is None or after <= before or (is_of_other_scheme and job.has_model):
        replace_file(draft, job.model)
    words = sum(len(record.tree.words) for record in planned.learnt)
    return Update(replaced, len(planned.learnt), words, len(checked), before, after)


def scheme_mark(project: HasSettings, base: str | None) -> str:
    """It changes when the project's model must be learnt afresh. A base model brings its own head rules."""
    scheme = own_scheme(project)
    taught = [*renamings(project), *(sorted(scheme.taught_structure.items()) if scheme and not base else ())]
    return f"{zlib.crc32(json.dumps(taught).encode()):x}" if taught else ""


def has_undone_renaming(own: Path, project: HasSettings) -> bool:
    """Whether the project's model has taken in a renaming that no longer holds."""
    try:
        known = followed(model_about(own))
    except InputError:  # whoever needs that model will say so
        return False
    return known != renamings(project)[: len(known)]


def lacks_network(own: Path, base: str | None) -> bool:
    """Whether the project's model was learnt before the encoder came, and so must be learnt afresh."""
    try:
        return bool((source := encoder_for(base)) and source.is_usable and not uses_encoder(own))
    except InputError:  # whoever needs that model will say so
        return False


def _has_other_base(learnt: Mapping[str, object], base: str | None) -> bool:
    """Whether the base model has been trained anew since, as the bundled ones are for a release."""
    present = model_about(base) if base else {}
    return any(learnt.get(fact) != present[fact] for fact in _TRAINING if fact in present)


def _vector_cache(project: Path) -> Path:
    """So that no sentence is encoded twice. It is too large to lie beside the project, and may be deleted."""
    name = f"{zlib.crc32(os.fsencode(project.resolve())):x}"
    return cache_folder() / "vectors" / name


def _notes(planned: TrainingPlan, last_afresh: int) -> dict[str, object]:
    return {
        "sentences": len(planned.learnt),
        "afresh": len(planned.learnt) if planned.afresh else last_afresh,
        "fingerprints": " ".join(f"{fingerprint(record):x}" for record in planned.learnt),
    }
