"""The tables of labels at the head of NeGra export and of TIGER-XML. They hold names and descriptions."""

import re
from collections.abc import Callable, Iterator, Mapping
from html import escape, unescape

from annotator.schemes.scheme import Label, ProjectScheme, Usage
from parsers.trees.labels import LabelKind
from parsers.trees.notation import UNSET

Descriptions = Mapping[LabelKind, Mapping[str, str]]

_NEGRA_TABLES = {
    LabelKind.TAG: "WORDTAG",
    LabelKind.MORPHOLOGY: "MORPHTAG",
    LabelKind.CATEGORY: "NODETAG",
    LabelKind.EDGE: "EDGETAG",
    LabelKind.SECONDARY: "SECEDGETAG",
}
_TIGER_ELEMENTS = {
    LabelKind.TAG: ("feature", "pos", "T"),
    LabelKind.MORPHOLOGY: ("feature", "morph", "T"),
    LabelKind.CATEGORY: ("feature", "cat", "NT"),
    LabelKind.EDGE: ("edgelabel", "", ""),
    LabelKind.SECONDARY: ("secedgelabel", "", ""),
}
_PLACEHOLDERS = (UNSET, "UNKNOWN", "VROOT")
_ATTRIBUTES = r"""(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*"""
_VALUE = re.compile(rf"<value({_ATTRIBUTES})(?:/>|>(.*?)</value\s*>)", re.DOTALL)
_NAME = re.compile(r"""\sname\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_CDATA = re.compile(r"<!\[CDATA\[(.*?)\]\]>", re.DOTALL)
_EMPTY_ANNOTATION = """<annotation>
    <feature name="word" domain="T"/>
    <feature name="lemma" domain="T"/>
  </annotation>"""


def scheme_in_header(format: str, header: str) -> ProjectScheme | None:
    """None if the header lists no label, or the format has no such header."""
    is_tiger = format == "tiger"
    if not (is_tiger or format.startswith("negra")):
        return None
    header = _COMMENT.sub("", header) if is_tiger else header
    labels: dict[LabelKind, dict[str, Label]] = {}
    for kind in LabelKind:
        rows = _tiger_rows(header, kind) if is_tiger else _negra_rows(header, kind)
        table = {name: Label(text) for name, text in rows if name not in _PLACEHOLDERS and _is_name(name)}
        labels |= {kind: table} if table else {}
    if list(labels.get(LabelKind.SECONDARY, {}).items()) == list(labels.get(LabelKind.EDGE, {}).items()):
        labels.pop(LabelKind.SECONDARY, None)
    unattached = (
        [] if is_tiger else re.findall(r"(?m)^\s*\d+\s+(\S+)\s+N\b", _negra_table(header, LabelKind.TAG))
    )
    punctuation = [tag for tag in unattached if tag not in _PLACEHOLDERS]
    structure = {"punctuation": punctuation, "punctuation_at_root": True} if punctuation else {}
    return ProjectScheme(labels=labels, structure=structure) if labels else None


def _is_name(name: str) -> bool:
    return name.split() == [name] and name.isprintable()


def header_with(scheme: ProjectScheme, usage: Callable[[], Usage], format: str, header: str) -> str:
    """The header with the scheme's labels in place of those that it had. All else in it stays.

    Other tools refuse a label that is not declared, so those that the trees use are declared too.
    """
    if not scheme.labels or not (format == "tiger" or format.startswith("negra")):
        return header
    tables: dict[LabelKind, dict[str, str]] = {}
    for kind in LabelKind:
        listed = {name: " ".join(label.description.split()) for name, label in scheme.listed(kind).items()}
        if listed:
            tables[kind] = listed | {
                value: "" for value in sorted(usage()[kind]) if value not in listed and _is_name(value)
            }
    newline = "\r\n" if "\r\n" in header else "\n"
    if format == "tiger":
        changed = _tiger_header(header.replace(newline, "\n"), tables)
    else:
        structure = scheme.structure
        unattached = structure.get("punctuation", ()) if structure.get("punctuation_at_root") else ()
        changed = _negra_header(header.replace(newline, "\n"), tables, set(unattached))
    return changed.replace("\n", newline)


# NeGra export: id, name, for a tag whether it is attached (Y or N), description


def _negra_pattern(kind: LabelKind) -> re.Pattern[str]:
    name = _NEGRA_TABLES[kind]
    return re.compile(
        rf"^[ \t]*#BOT[ \t]+{name}\b[^\n]*\n(.*?)^[ \t]*#EOT\b[^\n]*\n?", re.MULTILINE | re.DOTALL
    )


def _negra_table(header: str, kind: LabelKind) -> str:
    return "".join(_negra_pattern(kind).findall(header.replace("\r\n", "\n").replace("\r", "\n")))


def _negra_rows(header: str, kind: LabelKind) -> Iterator[tuple[str, str]]:
    for line in _negra_table(header, kind).split("\n"):
        cells = re.split(r"(?:^|\s)%%", line)[0].split()
        if len(cells) > 1:
            has_flag = kind is LabelKind.TAG and cells[2:3] in (["Y"], ["N"])
            yield cells[1], " ".join(cells[3 if has_flag else 2 :])


def _negra_header(header: str, tables: Descriptions, unattached: set[str]) -> str:
    for kind in filter(tables.__contains__, _NEGRA_TABLES):
        rows = [f"#BOT {_NEGRA_TABLES[kind]}"]
        for number, (name, description) in enumerate({UNSET: "no label", **tables[kind]}.items()):
            flag = ["N" if name in unattached or name == UNSET else "Y"] if kind is LabelKind.TAG else []
            rows.append("\t".join([str(number), name, *flag, description.replace("%%", "% %")]).rstrip())
        table = "\n".join([*rows, f"#EOT {_NEGRA_TABLES[kind]}\n"])
        if found := _negra_pattern(kind).search(header):
            header = header[: found.start()] + table + header[found.end() :]
        else:
            header += ("\n" if header and not header.endswith("\n") else "") + table
    return header


# TIGER-XML. A header is cut off before the first sentence, and so is no document for an XML parser.


def _tiger_element(header: str, kind: LabelKind) -> re.Match[str] | None:
    """Its groups are the attributes and the content."""
    element, feature, _ = _TIGER_ELEMENTS[kind]
    pattern = re.compile(rf"<!--.*?-->|<{element}({_ATTRIBUTES})(?:/>|>(.*?)</{element}\s*>)", re.DOTALL)
    found = (match for match in pattern.finditer(header) if match[1] is not None)
    return next((match for match in found if _name_in(match[1]) == feature), None)


def _name_in(attributes: str) -> str:
    found = _NAME.search(attributes)
    return unescape(found[1] or found[2] or "") if found else ""


def _tiger_rows(header: str, kind: LabelKind) -> Iterator[tuple[str, str]]:
    element = _tiger_element(header, kind)
    for attributes, text in _VALUE.findall(element[2] or "" if element else ""):
        yield _name_in(attributes), " ".join(unescape(_CDATA.sub(lambda m: escape(m[1]), text)).split())


def _tiger_header(header: str, tables: Descriptions) -> str:
    header = _with_annotation(header)
    if "</annotation>" not in header:  # it is in a file of its own
        return header
    for kind, (element, feature, domain) in _TIGER_ELEMENTS.items():
        found = _tiger_element(header, kind)
        if found and kind not in tables:
            continue
        attributes = found[1].rstrip() if found else f' name="{feature}" domain="{domain}"' if feature else ""
        values = {UNSET: "no label", **tables[kind]} if kind in tables else {}
        values |= {"VROOT": "virtual root"} if values and kind is LabelKind.CATEGORY else {}
        lines = [f'      <value name="{_xml(name)}">{_xml(text)}</value>\n' for name, text in values.items()]
        text = f"<{element}{attributes}" + (f">\n{''.join(lines)}    </{element}>" if lines else "/>")
        if found:
            header = header[: found.start()] + text + header[found.end() :]
        else:  # the order is features, edge labels, secondary edge labels
            later = "<edgelabel|<secedgelabel" if feature else "<secedgelabel"
            place = re.search(rf"\s*(?:{later}|</annotation>)", header)
            assert place
            header = f"{header[: place.start()]}\n    {text}{header[place.start() :]}"
    return header


def _with_annotation(header: str) -> str:
    header = re.sub(r"<annotation\s*/>|<annotation>\s*</annotation>", _EMPTY_ANNOTATION, header, count=1)
    if "<annotation" in header or re.search(r"<head\s+external", header):
        return header
    if "</head>" in header:
        return header.replace("</head>", f"  {_EMPTY_ANNOTATION}\n</head>", 1)
    return re.sub(
        r"(?:<head\s*/>\s*)?(?=<body\b)", f"<head>\n  {_EMPTY_ANNOTATION}\n</head>\n", header, count=1
    )


def _xml(text: str) -> str:
    return escape("".join(filter(str.isprintable, text)), quote=False).replace('"', "&quot;")
