"""Choosing the project's model and its parsers, and handing what it has learnt to a colleague."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from annotator.editing.completion import Offer, Prompt
from annotator.editing.errors import EditError
from annotator.editing.settings import MODEL
from annotator.gui.common.messages import tell
from annotator.learning.report import account
from annotator.project import working_folder
from annotator.workspace.workspace import Workspace
from parsers.storage import catalog


def model_prompt(parent: QWidget, work: Workspace) -> Prompt:
    setting, folder = work.project.setting(MODEL), str(working_folder(work.project.path))
    choices: dict[str, str | None] = {
        "Automatic": None,
        **{name: name for name in catalog.bundled_models()},
        "None": "",
    }
    if setting not in choices.values():
        choices[setting] = setting

    def accept(title: str) -> None:
        if title in choices:
            work.choose_model(choices[title])
        elif name := QFileDialog.getOpenFileName(parent, "Choose a model", folder)[0]:
            work.choose_model(name)

    meanings = {
        "Automatic": "by the tags, or else by the text",
        "None": "begin from nothing, with your own labels",
    }
    offers = [Offer(title, meanings.get(title, "")) for title in (*choices, "From a file…")]
    current = next(title for title, choice in choices.items() if choice == setting)
    return Prompt("The model that this project begins with", accept, offers, current)


def parser_prompt(work: Workspace) -> Prompt:
    on = work.n_best.parsers
    offers = [Offer(parser, "is on" if parser in on else "is off") for parser in work.parsers]
    return Prompt("Switch", lambda name: work.switch_parser(name, name not in on), offers)


def show_account(parent: QWidget, work: Workspace) -> None:
    tell(parent, "What the model has learnt", "\n\n".join(account(work.learner)))


def export_model(parent: QWidget, work: Workspace) -> None:
    if not work.learner.in_use:
        raise EditError("The project has no model of its own yet. Mark some sentences done.")
    proposed = str(working_folder(work.project.path) / f"{work.project.path.stem}.model")
    if name := QFileDialog.getSaveFileName(parent, "Export the model", proposed, "Models (*.model)")[0]:
        work.learner.export(Path(name))
        work.say(f"Saved {name}. A colleague opens it under Corpus, Choose the model.")
