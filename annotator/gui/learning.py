"""What the project's model has learnt from, in words; and handing it to a colleague."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from annotator.assist.learner import Learner
from annotator.assist.teacher import Update
from annotator.editing.errors import EditError
from annotator.gui.messages import counted, tell
from annotator.project import working_folder

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow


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
    verdict, errors = "taken" if update.replaced else "refused", counted(update.errors_after, "error")
    return (
        f"The last update was {verdict}: in {_sentences(update.checked)} it made {errors}, "
        f"and the model before it {update.errors_before}."
    )


def show_account(window: MainWindow) -> None:
    tell(window, "What the model has learnt", "\n\n".join(account(window.work.learner)))


def export_model(window: MainWindow) -> None:
    work = window.work
    if not work.learner.in_use:
        raise EditError("The project has no model of its own yet. Mark some sentences done.")
    proposed = str(working_folder(work.project.path) / f"{work.project.path.stem}.model")
    if name := QFileDialog.getSaveFileName(window, "Export the model", proposed, "Models (*.model)")[0]:
        work.learner.export(Path(name))
        work.say(f"Saved {name}. A colleague opens it under Corpus, Choose the model.")
