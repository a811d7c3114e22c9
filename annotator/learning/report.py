"""What the project's model has learnt from, in words for the user."""

from collections.abc import Iterator
from pathlib import Path

from annotator.editing.nodes import counted
from annotator.learning.learner import Learner
from annotator.learning.updating import Update


def _sentences(count: int) -> str:
    return counted(count, "sentence")


def model_name(learner: Learner) -> str:
    """For the hint line: "de", "de + 40 sentences" or "40 sentences"."""
    parts = [
        learner.base and Path(learner.base).name,
        learner.in_use and _sentences(learner.in_use.sentences),
    ]
    return " + ".join(filter(None, parts))


def account(learner: Learner) -> Iterator[str]:
    """Paragraph by paragraph."""
    base = f"the model {learner.base}" if learner.base else "no model"
    if not learner.is_on:
        yield f"Learning is switched off in the Corpus menu. This project works with {base}."
        return
    if in_use := learner.in_use:
        yield (
            f"This project began with {base}, and has learnt from {_sentences(in_use.sentences)} "
            f"({in_use.words:,} words) that you marked done. Every tenth is held out for checking."
        )
    else:
        yield f"This project works with {base}. It learns from the sentences that you mark done."
    if learner.latest:
        yield _outcome(learner.latest)
    if learner.channel:
        yield "An update is running."
    else:
        yield f"The next update comes after {_sentences(max(1, learner.due_in))} more."


def _outcome(update: Update) -> str:
    if update.failure:
        return f"The last update failed, and changed nothing. {update.failure}"
    if update.errors_before is None:
        return "The last update made the first model."
    result, errors = "taken" if update.replaced else "refused", counted(update.errors_after, "error")
    return (
        f"The last update was {result}: in {_sentences(update.checked)} it made {errors}, "
        f"and the model before it {update.errors_before}."
    )
