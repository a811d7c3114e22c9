"""The commands with their flags, and the public functions with their parameters, as plain data."""

import inspect
from enum import Enum
from typing import get_args, get_type_hints

import typer

import parsers
from annotator.cli.app import app
from annotator.formats import read, write
from parsers.model import Model

PUBLIC = [read, write, parsers.load_model, parsers.train_model, parsers.Bracket]
PUBLIC += [Model.tag, Model.fill, Model.parse, Model.save]


def choices(hint):
    if isinstance(hint, type) and issubclass(hint, Enum):
        return [member.value for member in hint]
    return [value for part in get_args(hint) for value in choices(part)]


def parameters(command):
    hints = get_type_hints(inspect.unwrap(command.callback))
    for each in command.params:
        is_option = each.param_type_name == "option"
        takes = "many" if each.multiple or each.nargs < 0 else "one"
        yield {
            "flags": each.opts if is_option else [],
            "takes": "nothing" if is_option and each.is_flag else takes,
            "required": each.required,
            "choices": choices(hints[each.name]),
        }


def commands():
    listed = typer.main.get_command(app).commands
    return {name: list(parameters(each)) for name, each in listed.items() if not hasattr(each, "commands")}


def functions():
    return {
        function.__qualname__: [
            [each.name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for each in inspect.signature(function).parameters.values()
        ]
        for function in PUBLIC
    }
