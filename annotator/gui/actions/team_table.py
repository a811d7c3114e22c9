"""The actions of a team's project. Their menu is shown only while one is open."""

from annotator.gui.actions.action import Action, AnyAction, WindowAction
from annotator.gui.actions.preconditions import Precondition

TEAM_MENU = "Te&am"
SHARED = Precondition(
    lambda work: work.project.is_shared and not work.project.read_only,
    "This needs a team’s project.",
    edits=False,
)

TEAM: list[list[AnyAction]] = [
    [
        Action("ask", "Flag with a question…", lambda b: b.team.questions.ask(), SHARED._replace(edits=True)),
        Action("answer", "Answer the question…", lambda b: b.team.questions.answer(), SHARED),
        Action("questions", "Questions", lambda b: b.team.questions.open(), SHARED),
        Action("choose_version", "Choose between two versions…", lambda b: b.team.choose_version(b), SHARED),
    ],
    [
        WindowAction("curate", "Curate", lambda w: w.switch_curating(), SHARED, lambda w: w.is_curating),
    ],
    [
        Action("members", "Members and progress", lambda b: b.team.members.open(), SHARED),
        Action("add_member", "Add a member…", lambda b: b.team.members.add_member(), SHARED),
        Action("assign", "Assign sentences…", lambda b: b.team.members.assign(), SHARED),
    ],
]
