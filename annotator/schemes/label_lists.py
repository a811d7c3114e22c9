"""Labels as people keep them: rows copied out of a spreadsheet, a CSV file, or a list typed by hand."""

import csv
import re
from collections.abc import Iterator, Sequence

from annotator.schemes.scheme import Label, SchemeError, check_keys, check_name
from parsers.trees.labels import LabelKind

_NAME, _KIND = "name", "kind"
_KINDS = {
    LabelKind.TAG: "tag|pos|pos tag|part of speech|parts of speech",
    LabelKind.CATEGORY: "category|categories|cat|phrase",
    LabelKind.EDGE: "edge|edge label|function|function tag",
    LabelKind.SECONDARY: "secondary|secondary edge|secondary edge label",
    LabelKind.MORPHOLOGY: "morphology|morph|feature|morphological feature",
}
"""What people call each kind, in the singular or with an s."""
_COLUMNS = {
    _NAME: "name|label|symbol|code|abbreviation|étiquette|etiqueta|kürzel",
    _KIND: "kind|type",
    "description": "description|meaning|definition|gloss|explanation|beschreibung|bedeutung|descripción",
    "example": "example|exemple|beispiel|ejemplo",
    "link": "link|url|guideline|lien",
    "key": "key|shortcut|touche|taste",
}
_LONGEST_ABBREVIATION = 3
_TYPED_ROW = re.compile(r"(\S+?):?(?:\s+(?:[-–—=:]\s+)?(.*))?")
_SEPARATED = r'"(?:[^"]|"")+"{0}|[^\s{0}]+{0}'


def read_list(text: str, kind: LabelKind) -> dict[LabelKind, dict[str, Label]]:
    """The columns are name, description, example, link and key, unless a first row names them.

    The labels are of this `kind`, unless a column or a heading such as "Categories" says otherwise.
    """
    rows = [(number, cells) for number, cells in _rows(text) if any(cells)]
    columns: Sequence[str | None] = (_NAME, *Label._fields)
    if len(rows) > 1 and all(cells[0].rstrip(".").isdigit() and any(cells[1:]) for _, cells in rows):
        columns = (None, *columns)  # the rows are numbered
    tables: dict[LabelKind, dict[str, Label]] = {}
    is_first = True  # since the last heading
    for number, cells in rows:
        if heading := _heading(cells):
            kind, is_first = heading, True
        elif is_first and (named := _columns_named(cells)):
            columns, is_first = named, False
            kind = (None if _KIND in named else _kind_named(cells[named.index(_NAME)])) or kind
        else:
            is_first = False
            fields = {column: cell for column, cell in zip(columns, cells, strict=False) if column}
            try:
                _add(tables, kind, fields)
            except SchemeError as error:
                raise SchemeError(f"Row {number}: {error}") from error
    if not tables:
        raise SchemeError("There is no label in this list. Put one into each row, with its description.")
    return tables


def _add(tables: dict[LabelKind, dict[str, Label]], kind: LabelKind, fields: dict[str, str]) -> None:
    if word := fields.pop(_KIND, ""):
        if not (named := _kind_named(word)):
            raise SchemeError(f"“{word}” is no kind of label. Use tag, category, edge, secondary or feature.")
        kind = named
    name = fields.pop(_NAME, "")
    check_name(kind, name)
    table, label = tables.setdefault(kind, {}), Label(**fields)
    if table.setdefault(name, label) != label:
        raise SchemeError(f"The {kind.noun} {name} is listed already, as “{table[name].description}”.")
    if label.key:
        check_keys(kind, table)


def _meaning(cell: str, names: str) -> bool:
    return bool(re.fullmatch(f"(?:{names})s?:?", cell.strip("[] ").lower().replace("_", " ")))


def _kind_named(cell: str) -> LabelKind | None:
    return next((kind for kind, names in _KINDS.items() if _meaning(cell, names)), None)


def _heading(cells: Sequence[str]) -> LabelKind | None:
    """POS, CAT and pos are labels, but "Tag" and "tags" are not."""
    text = " ".join(filter(None, cells))
    return None if len(text) <= _LONGEST_ABBREVIATION and not text.istitle() else _kind_named(text)


def _columns_named(cells: Sequence[str]) -> list[str | None] | None:
    """What a first row calls the columns, unless it is a label like "SYM, symbol". Others are passed over."""
    named = [next((c for c, names in _COLUMNS.items() if _meaning(cell, names)), None) for cell in cells]
    begins_so = bool(named[0] or _kind_named(cells[0]))
    is_in_words = cells[0].istitle() or len(cells[0]) > _LONGEST_ABBREVIATION
    if not ((begins_so and is_in_words) or (any(named[1:]) and (begins_so or cells[0].istitle()))):
        return None
    for column in (column for column in (_NAME, "description") if column not in named):
        free = [at for at, cell in enumerate(cells) if named[at] is None and (cell or column == _NAME)]
        if column == _NAME:
            free.sort(key=lambda at: not _kind_named(cells[at]))
        else:
            free = [at for at in free if _NAME in named[:at]]
        for at in free[:1]:
            named[at] = column
    return named if _NAME in named else None


def _rows(text: str) -> Iterator[tuple[int, list[str]]]:
    lines = text.removeprefix("\ufeff").splitlines(keepends=True)
    filled = [line.strip() for line in lines if line.strip()]
    if len(filled) == 1 and (names := _names_in_one_line(filled[0])):
        yield from ((1, [name]) for name in names)
    elif separator := _separator(lines, filled):
        yield from _separated(lines, separator)
    else:
        for number, line in enumerate(lines, 1):
            if found := _TYPED_ROW.fullmatch(line.strip()):
                yield number, [found[1], found[2] or ""]


def _names_in_one_line(line: str) -> list[str]:
    """As in "DET, NC, V". A description has small letters."""
    names = re.split(r"[,;]?\s+|[,;](?=\S)", line)
    return names if line.isupper() and all(names) else []


def _separator(lines: Sequence[str], filled: Sequence[str]) -> str | None:
    if any("\t" in line.lstrip(" ") for line in lines):
        return "\t"
    for sign in ";,":
        if 2 * sum(bool(re.match(_SEPARATED.format(sign), line)) for line in filled) > len(filled):
            return sign
    return None


def _separated(lines: Sequence[str], separator: str) -> list[tuple[int, list[str]]]:
    """Spreadsheets put a cell with a line break in quotes, but not always a cell that is a quote itself."""
    lone_quote = re.compile(f'^"(?={separator}[^"]*$)')
    lines = [lone_quote.sub('""""', line) for line in lines]
    reader = csv.reader(lines, delimiter=separator, strict=True)
    try:
        rows = list(reader)
    except csv.Error:  # so the quotes are meant as they stand
        rows = [line.split(separator) for line in lines]
    return [(number, [" ".join(cell.split()) for cell in row]) for number, row in enumerate(rows, 1)]
