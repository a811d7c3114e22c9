"""The few things that a part of the window may ask of the window as a whole."""

from collections.abc import Callable
from typing import NamedTuple

from annotator.editing.completion import Prompt
from annotator.gui.common.keymap import Keymap
from annotator.gui.common.widgets import Attempt


class Services(NamedTuple):
    keymap: Keymap
    attempt: Attempt
    run: Callable[[str], None]  # an action, by its id
    choose: Callable[[Prompt], None]  # opens the prompt at the top of the window
    prefer: Callable[[str, object], None]  # changes one of the user's settings
