"""Which of a project's settings belong to the team."""

import json

from annotator.project.own_scheme import RENAMINGS
from annotator.project.storage.rows import Setting
from annotator.project.storage.team_rows import SHARED_SETTINGS

TEAM_SETTINGS = (*SHARED_SETTINGS, "empty_elements", "dismissed", "removed")
"""A new working copy begins with these. The others are one person's, or name files on their computer."""


def for_the_team(setting: Setting) -> Setting:
    """A renaming names its batch by a number that means something else in another working copy."""
    if setting.name != RENAMINGS:
        return setting
    steps = [[renaming, None, *rest] for renaming, _, *rest in json.loads(setting.value)]
    return setting._replace(value=json.dumps(steps))
