"""What `annotator convert` does with a project: the same as the window's export."""

from pathlib import Path

from annotator.cli import streams
from annotator.formats import sound_trees
from annotator.formats.writing import WriteOptions
from annotator.project import Export, Project, Status


def export(path: Path, output: Path | None, options: WriteOptions, status: Status | None) -> None:
    log = streams.DamageLog()
    with Project(path, read_only=True) as project:
        keys = project.ids(status) if status else None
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
