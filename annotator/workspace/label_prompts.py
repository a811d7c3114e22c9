"""The question for a label: what is on offer, and what becomes of a label that the scheme lacks."""

from collections.abc import Callable

from annotator.editing.completion import Offer, Prompt
from annotator.editing.fields import Field
from annotator.editing.vocabulary import Vocabulary
from annotator.schemes.toml_text import shipped

WIDTH = 420


def label_prompt(
    vocabulary: Vocabulary, title: str, field: Field, accept: Callable[[str], None], current: str | None
) -> Prompt:
    """A closed scheme completes what is typed, and refuses the rest. An open one takes it as it is typed."""
    is_closed = vocabulary.is_closed(field)
    # The shipped schemes have only capitals, so small letters are a search and no new label.
    searches = str.islower if vocabulary.project_scheme.name in shipped() else lambda _: False

    def own(typed: str) -> Offer | None:
        value = vocabulary.spelt(field, typed)
        if vocabulary.knows(field, value):
            return Offer(value, vocabulary.describe(field, value))
        return (
            Offer(value, "not in the scheme" if is_closed else "a new label")
            if len(value.split()) == 1
            else None
        )

    def is_meant(typed: str) -> bool:
        return vocabulary.knows(field, vocabulary.spelt(field, typed)) or not (is_closed or searches(typed))

    def warning(value: str) -> str:
        if value == current or vocabulary.knows(field, value):
            return ""
        noun = "secondary edge label" if field is Field.SECONDARY else field.noun
        return f"“{value}” is no {noun} of this scheme. Enter again to use it."

    def refusal(value: str) -> str:
        return "" if value == current else vocabulary.refusal(field, value)

    return Prompt(
        title, accept, (), current, own=own, is_meant=is_meant, warning=warning, refusal=refusal, width=WIDTH
    )


def text_prompt(
    vocabulary: Vocabulary, title: str, field: Field, accept: Callable[[str], None], current: str
) -> Prompt:
    """For what is written freely, such as a lemma or a morphology."""
    prompt = Prompt(title, accept, current=current, free=True)
    prompt.refusal = lambda value: "" if value == current else vocabulary.refusal(field, value)
    if field is Field.MORPHOLOGY:
        prompt.continuations = vocabulary.next_features
    return prompt
