"""What a manager does: members, assignments and progress. Each method waits for the server."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Self

from annotator.project.errors import NotAllowedError, ProjectError
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.connections import explaining
from annotator.project.storage.postgres.downloads import Downloads
from annotator.project.storage.postgres.loading import Extension
from annotator.project.storage.postgres.management import ManagementQueries, PersonProgress, Totals
from annotator.project.storage.postgres.migrations import open_database
from annotator.project.storage.rows import AGREED
from annotator.project.storage.team_rows import Member, Question, Role
from annotator.team.assignment import Unit, deal
from annotator.team.extending import add_imported


class Team:
    def __init__(self, address: Address) -> None:
        self.address = address
        self._connection, who = open_database(address)
        self.login, self.role = who.login, who.role
        self._queries = ManagementQueries(self._connection)
        self._downloads = Downloads(self._connection, is_curating=True)

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def require_manager(self, to: str) -> None:
        """The server would refuse too, but less helpfully."""
        if not self.role.manages:
            raise NotAllowedError(f"Only a manager can {to}. The role of “{self.login}” is {self.role}.")

    # Members

    def members(self) -> list[Member]:
        """An annotator gets only their own entry."""
        with explaining(self.address):
            return self._downloads.members()

    def has_login(self, name: str) -> bool:
        with explaining(self.address):
            return self._queries.has_login(_checked(name))

    def add(self, name: str, role: Role, password: str | None = None) -> bool:
        """Or change a member's role. Returns whether the login was made; only then is `password` used."""
        self.require_manager("add members")
        with explaining(self.address):
            return self._queries.add_member(_checked(name), role, password and _checked_password(password))

    def remove(self, name: str) -> int:
        """Their work stays. Returns how many of their sentences were not done."""
        self.require_manager("remove members")
        with explaining(self.address):
            return self._queries.remove_member(_checked(name))

    def set_password(self, name: str, password: str) -> None:
        """One's own; or a member's, if one is a manager who may alter logins on this server."""
        if name != self.login:
            self.require_manager("set another member’s password")
            self._require_members([name])
        with explaining(self.address):
            self._queries.set_password(name, _checked_password(password))

    def _require_members(self, names: Collection[str]) -> None:
        members = [member.name for member in self.members() if not member.is_removed]
        for name in names:
            if name not in members:
                raise ProjectError(f"“{name}” is not a member. The members are: {', '.join(members)}.")

    # Text and assignments

    def extend(self, imported: Path) -> int:
        """Add the sentences of a project that has just been imported. Returns how many they are."""
        self.require_manager("add text")
        with explaining(self.address), self._connection.transaction():
            return add_imported(Extension(self._connection), imported)

    def keys(self) -> list[int]:
        """Of all sentences, in the order of the text."""
        with explaining(self.address):
            return [each.key for each in self._queries.sentences()]

    def assign(
        self,
        names: Sequence[str],
        overlap: int = 1,
        by_document: bool = False,
        sentences: Collection[int] | None = None,
        remaining: bool = False,
        agreed_too: bool = False,
    ) -> dict[str, int]:
        """Give each of the sentences to `overlap` of these people, and to nobody else. Returns their shares.

        Those named keep what they have begun. With `remaining`, what others have done counts too.
        """
        self.require_manager("assign sentences")
        names = list(dict.fromkeys(names))
        if not 1 <= overlap <= len(names):
            raise ProjectError(
                f"The overlap is {overlap}, and must be from 1 to the number of people, {len(names)}."
            )
        self._require_members(names)
        chosen = None if sentences is None else set(sentences)
        with explaining(self.address), self._connection.transaction():
            self._queries.lock_assignments()
            groups = defaultdict(list)
            for each in self._queries.sentences():
                if (chosen is None or each.key in chosen) and (agreed_too or not each.is_agreed):
                    groups[each.document if by_document else each.key].append(each.key)
            if not groups:
                raise ProjectError("There is no sentence to assign: none was chosen, or all are agreed.")
            return self._deal(list(groups.values()), names, overlap, remaining)

    def _deal(
        self, groups: list[list[int]], names: list[str], overlap: int, remaining: bool
    ) -> dict[str, int]:
        holders, begun, done = (defaultdict[int, list[str]](list) for _ in range(3))
        for name, key in self._queries.assignments():
            holders[key].append(name)
        for name, key, is_done in self._queries.begun():
            begun[key].append(name)
            if remaining and is_done and name not in names:
                done[key].append(name)
        units = []
        for keys in groups:
            finishers = set(done[keys[0]]).intersection(*(done[key] for key in keys))
            present, fixed = (
                dict.fromkeys(name for key in keys for name in each[key]) for each in (holders, begun)
            )
            units.append(Unit(len(keys), max(overlap - len(finishers), 0), list(present), fixed))
        deal(units, names)
        old = {
            (name, key) for keys in groups for key in keys for name in holders[key] if name not in done[key]
        }
        new = {
            (name, key)
            for unit, keys in zip(units, groups, strict=True)
            for name in unit.holders
            for key in keys
        }
        self._queries.reassign(added=new - old, removed=old - new)
        counts = Counter(name for name, _ in new)
        return {name: counts[name] for name in names}

    # Progress. An annotator gets only their own.

    def progress(self) -> list[PersonProgress]:
        with explaining(self.address):
            return self._queries.progress()

    def totals(self) -> Totals:
        with explaining(self.address):
            return self._queries.totals()

    def questions(self) -> list[Question]:
        with explaining(self.address):
            return self._downloads.questions()


def _checked(name: str) -> str:
    if not name or name != name.strip() or name == AGREED or "," in name or not name.isprintable():
        raise ProjectError(f"{name!r} cannot be a member’s name. Use no comma, and no space at either end.")
    return name


def _checked_password(password: str) -> str:
    if not password or "\0" in password or any("\ud800" <= each <= "\udfff" for each in password):
        raise ProjectError("The password is empty, or is not text.")
    return password
