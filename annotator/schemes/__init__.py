"""A project's scheme: its labels with their documentation, what the parsers need to know, and its rules.

1. `scheme` has the type. `parsers.trees.scheme.Scheme` is the part of it that models carry.
2. `toml_text`, `label_lists` and `headers` read and write one, and `files` tells these sources apart.
3. `changing` adds, removes and renames labels.

Nothing here knows of projects: `annotator.project.own_scheme` stores a scheme, and
`annotator.corpus.checking` runs its rules.
"""

from annotator.schemes.scheme import Label, ProjectScheme, Rule, SchemeError
from parsers.trees.labels import LabelKind

__all__ = ["Label", "LabelKind", "ProjectScheme", "Rule", "SchemeError"]
