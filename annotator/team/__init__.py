"""A team's project: one treebank on a PostgreSQL server, and a working copy of it for each member.

1. `opening` finds or makes the member's working copy (`copies`). That is an ordinary project file with a
   queue, so editing, undo, search and learning need no network. It holds only what the member may see.
2. A copy edits one annotator's versions: the member's own or, while curating, the agreed ones.
3. The `synchronizer` runs in a thread. Its `sender` empties the queue, and its `fetcher` asks what has
   changed and hands that to `merging`. `project.TeamProject` is what the window and scripts see of all this.
4. Only curators split and join sentences. `boundaries` carries that into everybody's versions.
5. `management` sets members and, with `assignment`, their sentences. `creating` and `backup` turn a project
   file into a team's project and back, and `extending` adds text.

All SQL is in annotator/project/storage.
"""

from annotator.project.errors import NotAllowedError, NotAMemberError, PasswordError, UnreachableError
from annotator.project.locations import is_url
from annotator.project.storage.postgres.address import Address
from annotator.project.storage.postgres.management import PersonProgress, Totals
from annotator.project.storage.team_rows import Member, Question, Role
from annotator.team.backup import back_up
from annotator.team.copies import is_working_copy
from annotator.team.creating import create_team
from annotator.team.management import Team
from annotator.team.news import News, SyncState
from annotator.team.opening import asking_for_password, open_for_script, open_team, synchronized
from annotator.team.project import Conflict, TeamProject

__all__ = [
    "Address",
    "Conflict",
    "Member",
    "News",
    "NotAMemberError",
    "NotAllowedError",
    "PasswordError",
    "PersonProgress",
    "Question",
    "Role",
    "SyncState",
    "Team",
    "TeamProject",
    "Totals",
    "UnreachableError",
    "asking_for_password",
    "back_up",
    "create_team",
    "is_url",
    "is_working_copy",
    "open_for_script",
    "open_team",
    "synchronized",
]
