"""What the synchronizer's thread tells the project's."""

from dataclasses import dataclass, field
from typing import NamedTuple

from annotator.editing.nodes import counted
from annotator.project.storage.rows import Version
from annotator.project.storage.working_copy import Head


@dataclass
class News:
    """What has changed in a working copy, other than through its own project."""

    sentences: set[int] = field(default_factory=set)  # as the editor shows them
    listing: bool = False  # sentences have come or gone
    colleagues: bool = False
    questions: bool = False  # or conflicts
    settings: bool = False  # or the member's role
    notices: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return any(vars(self).values())


class Seen(NamedTuple):
    """A version as it was before the news. An edit by someone who has not heard them builds on this."""

    version: Version | None
    head: Head


class Inbox:
    """Use it within `ProjectFile.exclusive`."""

    def __init__(self) -> None:
        self.news = News()
        self.seen: dict[int, Seen] = {}
        self.in_use: set[int] = set()  # withdrawn, but the project does not know yet

    def take(self) -> News:
        news, self.news, self.in_use = self.news, News(), set()
        return news


class SyncState(NamedTuple):
    unsent: int  # edits
    is_online: bool
    to_fetch: int  # sentences
    needs_password: bool
    problem: str
    held: int  # sentences whose edits the server has refused

    def __str__(self) -> str:
        parts = [] if self.is_online else ["Password needed" if self.needs_password else "Offline"]
        parts.append(f"{counted(self.unsent, 'edit')} to send" if self.unsent else "All edits sent")
        if self.held:
            parts.append(f"{counted(self.held, 'sentence')} held back")
        if self.to_fetch:
            parts.append(f"{counted(self.to_fetch, 'sentence')} to fetch")
        return " · ".join(parts)
