"""What `annotator convert` does with a project: the same as the window's export."""

from pathlib import Path

import typer

from annotator.cli import streams
from annotator.formats import sound_trees
from annotator.formats.writing import WriteOptions
from annotator.project import Export, Project, Status


def export(path: Path, output: Path | None, options: WriteOptions, status: str | None) -> None:
    statuses = {status.replace(" ", "-"): status for status in Status}
    if status and status not in statuses:
        raise typer.BadParameter(f"Choose one of {', '.join(statuses)}.", param_hint="--status")
    log = streams.DamageLog()
    with Project(path, read_only=True) as project:
        keys = project.ids(statuses[status]) if status else None
        if output and not streams.is_standard_output(output):
            job = Export(project, output, options, keys)
            streams.tell_notes(job.run())
            job.finish()
            for broken in [] if status else project.damage():
                log.add(broken.damage)
        else:
            trees = sound_trees(project.entries(keys), log.add)
            streams.write_output(trees, None, options.format, None, options.encoding, options.reformat)
    log.exit_if_any()
