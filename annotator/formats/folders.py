"""Writing a corpus of many files as many files again."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from pathlib import Path, PurePosixPath

from annotator.formats.compression import unpacked_name
from annotator.formats.errors import Damage, FormatError
from annotator.formats.losses import Loss
from annotator.formats.provenance import Document
from annotator.formats.reading import Entry
from annotator.formats.registry import FORMATS, format_named, nearest_writable
from annotator.formats.writing import Report, WriteOptions, entry_provenance, write_file


def write_folder(entries: Iterable[Entry], folder: Path, options: WriteOptions) -> Report:
    """Each file keeps its name, with another ending if the format changes. Each is written atomically."""
    report = Report()
    written: defaultdict[str, list[Path]] = defaultdict(
        list
    )  # by name in any case, which some systems ignore
    for document, group in groupby(_readable(entries, report), _document):
        format = format_named(
            options.format or nearest_writable(document.format if document else "penn"), True
        )
        # The name may come from a colleague's project, so it must not lead out of the folder.
        parts = PurePosixPath(document.relative_name.replace("\\", "/")).parts if document else ()
        path = folder.joinpath(
            *[part for part in parts if part.strip("./-") and ":" not in part] or ["corpus"]
        )
        if not document or document.format not in (format.name, *format.includes):
            path = unpacked_name(path).with_suffix(usual_ending(format.name))
        namesakes = written[unicodedata.normalize("NFC", str(path)).casefold()]
        if path.exists() and any(map(path.samefile, namesakes)):
            raise FormatError(f"{path}: Two inputs would get this name. Convert them one at a time.")
        namesakes.append(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        part = write_file(group, path, replace(options, format=options.format or format.name))
        report.sentences += part.sentences
        report.losses.update(part.losses)
        report.remarks += [f"{path.name} {remark}" for remark in part.remarks]
    return report


def usual_ending(format: str) -> str:
    return FORMATS["negra" if format == "negra3" else format].endings[0]


def _document(entry: Entry) -> Document | None:
    source = entry_provenance(entry)
    return source.document if source else None


def _readable(entries: Iterable[Entry], report: Report) -> Iterable[Entry]:
    """A file that could not be read at all must not become an empty one."""
    for entry in entries:
        if isinstance(entry, Damage) and not entry.source.text:
            report.losses[Loss.DAMAGE] += 1
        else:
            yield entry
