"""How every command takes the URL of a team's project: it is given a working copy that is up to date."""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from parsers.errors import InputError

if TYPE_CHECKING:
    from annotator.team import Address

_URL = re.compile(r"(--[\w-]+=)?(postgres(?:ql)?://.*)", re.DOTALL)  # as `is_url`, which is slow to import
_OUTPUTS = ("-o", "--output", "--output=", "--csv", "--csv=")


def has_url(arguments: Sequence[str]) -> bool:
    return any(map(_URL.fullmatch, arguments))


def take_passwords(arguments: Sequence[str]) -> tuple[list[str], dict[str, "Address"]]:
    """The arguments without passwords, as messages on wrong usage quote them; and each address by its URL."""
    from annotator.team import Address

    result, addresses = list(arguments), {}
    for index, found in enumerate(map(_URL.fullmatch, arguments)):
        if found:
            address = Address.parse(found[2])
            result[index], addresses[str(address)] = f"{found[1] or ''}{address}", address
    return result, addresses


@contextmanager
def as_working_copies(arguments: Sequence[str], addresses: Mapping[str, "Address"]) -> Iterator[list[str]]:
    """The arguments with a path for each URL. What the command writes there is sent when the block ends."""
    from annotator.team import asking_for_password, synchronized

    tell = partial(print, file=sys.stderr)
    paths: dict[Address, Path] = {}
    with ExitStack() as stack:
        result = list(arguments)
        for index, found in enumerate(map(_URL.fullmatch, arguments)):
            if not found:
                continue
            if (found[1] or arguments[index - 1]) in _OUTPUTS:
                raise InputError("A URL cannot be an output. `annotator team create` makes a shared project.")
            if (address := addresses[found[2]]) not in paths:
                paths[address] = asking_for_password(
                    address, lambda each: stack.enter_context(synchronized(each, tell))
                )
            result[index] = f"{found[1] or ''}{paths[address]}"
        try:
            yield result
        except InputError as error:
            message = str(error)
            for address, path in paths.items():
                message = message.replace(str(path), str(address))
            raise InputError(message) from error
