"""The colours of the two themes.

The accents follow Okabe and Ito's set for colour-blind readers, and none carries a meaning alone:
each goes with a line style or a sign.
"""

from typing import NamedTuple


class Palette(NamedTuple):
    paper: str
    panel: str  # beside the paper
    border: str
    ink: str
    faint: str  # text that matters less
    line: str
    phrase: str  # the inside of an oval
    proposed: str
    proposed_tint: str
    selected_tint: str
    different: str
    different_tint: str
    secondary: str
    secondary_tint: str
    doubt: str


LIGHT = Palette(
    paper="#ffffff",
    panel="#f4f5f7",
    border="#d9dde3",
    ink="#1b2028",
    faint="#5b6572",
    line="#66707d",
    phrase="#edf0f4",
    proposed="#0069ad",
    proposed_tint="#eef6fc",
    selected_tint="#d3e7f8",
    different="#b84a00",
    different_tint="#fdeee2",
    secondary="#007a59",
    secondary_tint="#dcf3ea",
    doubt="#f0b429",
)

DARK = Palette(
    paper="#1b1e24",
    panel="#23272f",
    border="#383e49",
    ink="#e8ebf0",
    faint="#a0a9b6",
    line="#8d97a5",
    phrase="#323843",
    proposed="#62b8f0",
    proposed_tint="#1c2b3a",
    selected_tint="#24425e",
    different="#ff9a57",
    different_tint="#3d2a1d",
    secondary="#3fcf9f",
    secondary_tint="#1b3b32",
    doubt="#f0c24b",
)
