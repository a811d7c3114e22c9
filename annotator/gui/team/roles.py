"""Which of the window's actions a member may not use, and why. The database enforces the same."""

from annotator.team import TeamProject

_FIXED_TEXT = "The sentences of a team’s project are those that it was created with."

NEVER = {
    **dict.fromkeys(
        ("add_text", "add_files", "add_folder", "remove_sentence", "bring_back", "damage"), _FIXED_TEXT
    ),
    **dict.fromkeys(("take_in", "take_in_folder"), "In a team, each member writes their own versions."),
    "own_name": "In a team, your name is your login.",
    "rename": "A team’s project has the name of its database.",
    "save_copy": "`annotator team backup` saves a copy of a team’s project.",
}
IN_CURATION = {
    **dict.fromkeys(
        ("split_sentence", "join_sentences"), "Sentences are split and joined in curation, for everybody."
    ),
    **dict.fromkeys(("agreement", "reconcile"), "Other people’s versions are shown only in curation."),
}
FOR_CURATORS = {"curate": "Only a curator or a manager can curate.", "answer": "Only a curator can answer."}
FOR_MANAGERS = {
    **dict.fromkeys(
        ("save_rule", "crossing_branches", "edges_on_words"), "Only a manager can change the scheme."
    ),
    "add_member": "Only a manager can add members.",
    "assign": "Only a manager can assign sentences.",
}


def refusals(project: TeamProject) -> dict[str, str]:
    """By the id of the action."""
    role, found = project.role, dict(NEVER)
    if not project.is_curating:
        remedy = "Team → Curate switches to it." if role.curates else "A question reaches a curator."
        found |= {action: f"{reason} {remedy}" for action, reason in IN_CURATION.items()}
    if not role.curates:
        found |= FOR_CURATORS
    if not role.manages:
        found |= FOR_MANAGERS
    return found
