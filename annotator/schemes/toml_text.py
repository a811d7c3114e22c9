"""A scheme as TOML: the form of its files, and the form in which a project stores it."""

import tomllib
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

from annotator.schemes.scheme import (
    HEADS,
    ROLE_LISTS,
    STRUCTURE,
    SWITCHES,
    Label,
    ProjectScheme,
    Rule,
    SchemeError,
    check_head_rule,
    check_keys,
    check_name,
)
from parsers.trees.labels import LabelKind
from parsers.trees.scheme import shipped_files

Value = TypeVar("Value")

_RULES = "rules"
_SETTINGS = ("name", "closed", "guidelines", *SWITCHES, *ROLE_LISTS)
_FORMS = {str: "a text in quotes", bool: "true or false", list: "a list in [brackets]", dict: "a table"}
_LONGEST_LINE = 100


@cache
def shipped() -> Mapping[str, ProjectScheme]:
    """The schemes that come with the program, by name."""
    return {file.stem: from_toml(file.read_text(encoding="utf-8"), file.name) for file in shipped_files()}


# Reading


def from_toml(text: str, source: str) -> ProjectScheme:
    """`source` names the text in messages. The queries of rules are not looked at here."""
    try:
        return _scheme(tomllib.loads(text.removeprefix("\ufeff")))
    except tomllib.TOMLDecodeError as error:
        raise SchemeError(f"{source}: This is no valid TOML: {error}.{_remedy(str(error))}") from error
    except RecursionError:
        raise SchemeError(f"{source}: This is no scheme: its brackets are nested too deeply.") from None
    except SchemeError as error:
        raise SchemeError(f"{source}: {error}") from error


def _remedy(fault: str) -> str:
    if "Unescaped" in fault:
        return " Put a query with a backslash between 'single quotes'."
    if "overwrite" in fault or "twice" in fault:
        return " Each name may stand only once."
    if fault.startswith(("Invalid statement", "Expected '='", "Invalid value")):
        return ' Texts need straight quotes, and so do names with signs or accents: "$," = "comma".'
    return ""


def _scheme(data: dict[str, Any]) -> ProjectScheme:
    _refuse_others(data, (*_SETTINGS, HEADS, *LabelKind, _RULES), "A scheme")
    structure: dict[str, Any] = {name: _typed(data[name], bool, name) for name in SWITCHES if name in data}
    structure |= {name: _texts(data[name], name) for name in ROLE_LISTS if name in data}
    if HEADS in data:
        heads = _typed(data[HEADS], dict, HEADS)
        structure[HEADS] = {category: _head_rules(category, rules) for category, rules in heads.items()}
    rules = _typed(data.get(_RULES, []), list, "rules, each under [[rules]],")
    return ProjectScheme(
        _typed(data.get("name", ProjectScheme.name), str, "name"),
        _typed(data.get("closed", False), bool, "closed"),
        _typed(data.get("guidelines", ""), str, "guidelines"),
        {kind: table for kind in LabelKind if (table := _table(kind, data.get(kind, {})))},
        structure,
        tuple(_rule(number, rule) for number, rule in enumerate(rules, 1)),
    )


def _typed(value: object, form: type[Value], what: str) -> Value:
    if not isinstance(value, form):
        raise SchemeError(f"The value of {what} must be {_FORMS[form]}.")
    return value


def _texts(value: object, what: str) -> list[str]:
    return [_typed(each, str, f"each entry of {what}") for each in _typed(value, list, what)]


def _refuse_others(data: Mapping[str, Any], known: Collection[str], owner: str) -> None:
    for name in data:
        if name not in known:
            close = get_close_matches(name, known, 1)
            if name in _SETTINGS:
                raise _misplaced(name)
            hint = f"Is it {close[0]}?" if close else f"It may have {', '.join(known)}."
            raise SchemeError(f"{owner} has no field “{name}”. {hint}")


def _misplaced(setting: str) -> SchemeError:
    return SchemeError(f"The line for “{setting}” must stand at the top, above the first [table].")


def _head_rules(category: str, value: object) -> list[str]:
    if category in _SETTINGS:
        raise _misplaced(category)
    rules = [value] if isinstance(value, str) else _texts(value, f"the head rules of {category}")
    for rule in rules:
        check_head_rule(category, rule)
    return rules


def _table(kind: LabelKind, value: object) -> dict[str, Label]:
    """A bare list of names will do too."""
    entries = dict.fromkeys(_texts(value, kind), "") if isinstance(value, list) else _typed(value, dict, kind)
    table = {}
    for name, entry in entries.items():
        if name in _SETTINGS and isinstance(entry, bool | list):
            raise _misplaced(name)
        check_name(kind, name)
        table[name] = _label(f"{kind.noun} {name}", entry)
    check_keys(kind, table)
    return table


def _label(what: str, entry: object) -> Label:
    if not isinstance(entry, dict):
        return Label(_typed(entry, str, f"the {what}"))
    _refuse_others(entry, Label._fields, f"The {what}")
    fields = {name: str(v) if name == "key" and type(v) is int else v for name, v in entry.items()}
    return Label(**{name: _typed(value, str, f"the {name} of the {what}") for name, value in fields.items()})


def _rule(number: int, entry: object) -> Rule:
    fields = _typed(entry, dict, f"rule {number}")
    _refuse_others(fields, Rule._fields, f"Rule {number}")
    if "query" not in fields:
        raise SchemeError(f"Rule {number} has no query.")
    query = _typed(fields["query"], str, f"the query of rule {number}")
    message = _typed(fields.get("message", ""), str, f"the message of rule {number}")
    ignore_case = _typed(fields.get("ignore_case", False), bool, f"ignore_case in rule {number}")
    return Rule(query, message, ignore_case) if message else Rule.unexplained(query, ignore_case)


# Writing


def to_toml(scheme: ProjectScheme) -> str:
    """The rules come last, so that more can be appended to the file."""
    import tomlkit  # not above: reading needs only the standard library, and the window starts sooner

    document: dict[str, Any] = {"name": scheme.name, "closed": scheme.closed}
    if scheme.guidelines:
        document["guidelines"] = scheme.guidelines
    for name in (name for name in STRUCTURE if name in scheme.structure):
        value = scheme.structure[name]
        is_long = name in ROLE_LISTS and len(str(value)) > _LONGEST_LINE
        document[name] = tomlkit.item(list(value)).multiline(True) if is_long else value
    for kind in filter(scheme.table, LabelKind):
        table = document[kind.value] = tomlkit.table()
        for name, label in scheme.table(kind).items():
            entry = tomlkit.inline_table()
            entry.update({field: value for field, value in label._asdict().items() if value})
            table[name] = entry if any(label[1:]) else label.description
    if scheme.rules:
        document[_RULES] = [
            {"query": tomlkit.string(rule.query, literal=_is_literal(rule.query)), "message": rule.message}
            | ({"ignore_case": True} if rule.ignore_case else {})
            for rule in scheme.rules
        ]
    return tomlkit.dumps(document)


def _is_literal(query: str) -> bool:
    """Between single quotes, its own quotes and backslashes need no escaping."""
    return ('"' in query or "\\" in query) and "'" not in query and query.isprintable()
