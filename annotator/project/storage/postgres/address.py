"""The URL of a team's project. Its password is taken out at once, and is kept in memory only."""

import re
from dataclasses import dataclass, field, replace
from typing import Self
from urllib.parse import unquote

from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

from annotator.project.errors import ProjectError
from annotator.project.locations import is_url

# It reaches to the last @, because people do not escape their passwords. A port with options is no password.
_PASSWORD = re.compile(
    r"(?P<before>\w+://[^:/\[]*):(?!\d+/[^@?]*\?\w+=)(?P<password>.*)(?P<after>@[^@]*)", re.S
)
_SECRET_OPTIONS = ("password", "sslpassword")


@dataclass(frozen=True)
class Address:
    url: str  # safe to show and to store
    secrets: dict[str, str] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def parse(cls, text: str) -> Self:
        url, secrets = text.strip(), {}
        if found := _PASSWORD.fullmatch(url):
            url, secrets["password"] = found["before"] + found["after"], unquote(found["password"])
        place, _, query = url.partition("?")
        options = []
        for option in filter(None, query.split("&")):
            name, _, value = option.partition("=")
            if unquote(name).lower() in _SECRET_OPTIONS:
                secrets[unquote(name).lower()] = unquote(value)
            else:
                options.append(option)
        url = f"{place}?{'&'.join(options)}" if options else place
        form = "It has the form postgresql://user@host:port/database."
        if not is_url(url):
            raise ProjectError(f"This is not the URL of a project. {form}")
        try:
            parts = conninfo_to_dict(url)
        except (ProgrammingError, UnicodeError) as error:
            raise ProjectError(f"The URL cannot be read: {str(error).strip()}. {form}") from None
        if not re.fullmatch("[0-9,]*", str(parts.get("port", ""))):
            raise ProjectError(f"The URL’s port is not a number. {form}")
        if not (parts.get("dbname") or parts.get("service")):
            raise ProjectError(f"{url}: The URL names no database. {form}")
        return cls(url, secrets)

    def __str__(self) -> str:
        return self.url

    def with_password(self, password: str) -> Self:
        return replace(self, secrets={**self.secrets, "password": password})

    @property
    def options(self) -> dict[str, str]:
        return {name: str(value) for name, value in conninfo_to_dict(self.url).items()}

    @property
    def database(self) -> str:
        return self.options.get("dbname") or self.options["service"]

    @property
    def login(self) -> str:
        """Empty if the URL leaves it to the environment."""
        return self.options.get("user", "")
