"""What `annotator convert` does with a project: the same as the window's export."""

from functools import partial
from pathlib import Path

from annotator.cli import streams
from annotator.cli.progress import status_line
from annotator.formats import sound_trees
from annotator.formats.writing import WriteOptions
from annotator.project import Export, Project, ProjectError, Status
from annotator.project.exporting import own_trees, with_scheme


def export(
    path: Path, output: Path | None, options: WriteOptions, status: Status | None, annotator: str | None
) -> None:
    log = streams.DamageLog()
    with Project(path, read_only=True) as project:
        keys, own = project.ids(status) if status else None, None
        if annotator is not None:
            keys = list(own := own_trees(project, annotator, status))
            if not own:
                raise ProjectError(f"“{annotator}” has no sentence with that status.")
        if output and not streams.is_standard_output(output):
            job = Export(project, output, options, keys, own)
            report = job.run(partial(status_line.show, "Exporting"))
            status_line.end()
            streams.tell_notes(report)
            job.finish()
            for broken in project.damage() if keys is None else []:
                log.add(broken.damage)
        else:
            trees = sound_trees(project.entries(keys, own), log.add)
            with_labels = with_scheme(project, options).with_labels
            streams.write_output(
                trees, None, options.format, None, options.encoding, options.reformat, with_labels
            )
    log.exit_if_any()
