"""A project whose model learns as it does behind the window."""

import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from annotator.learning import updating
from annotator.project import Project, Status, create_project
from parsers import load_model


@contextmanager
def learning_project(trees, base):
    """Yields a function that marks the first so many sentences done and makes one update.

    That returns the project's model, the update's outcome and the processor seconds that it took.
    """
    with tempfile.TemporaryDirectory() as folder:
        path, model = Path(folder, "project.treebank"), Path(folder, "own.model")
        create_project((replace(tree, source=None) for tree in trees), path)

        def learn(count):
            for key in project.ids()[project.counts()[Status.DONE] : count]:
                project.set_status(key, Status.DONE)
            start = time.process_time()
            outcome = updating.update(
                updating.UpdateJob(path, base, model, model.exists(), Path(folder, "new"))
            )
            seconds = time.process_time() - start
            return load_model(model if model.exists() else base), outcome, seconds

        with Project(path) as project:
            yield learn
