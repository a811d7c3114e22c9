"""Saving a search as a rule of the project's scheme."""

from annotator.corpus.query import Query
from annotator.editing.completion import Prompt
from annotator.schemes import Rule
from annotator.schemes.changing import with_rule
from annotator.workspace.workspace import Workspace


def rule_prompt(work: Workspace, query: Query) -> Prompt:
    """The query's text has its macros replaced, so the scheme holds in other projects too."""
    present = next(
        (rule.message for rule in work.editor.project_scheme.rules if rule.query == query.text), ""
    )

    def save(message: str) -> None:
        work.set_scheme(with_rule(work.editor.project_scheme, Rule(query.text, message, query.ignore_case)))
        work.say(
            "The rule is saved in the scheme. Each match is now marked on its tree, and listed by the check."
        )

    def refusal(message: str) -> str:
        return "" if message else "Say what is wrong with a match, as in: A clause needs a head."

    return Prompt(
        f"Message of the rule {query.text}", save, current=present, free=True, refusal=refusal, width=620
    )
