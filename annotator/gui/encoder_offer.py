"""The strip that offers to download the model's encoder. Nothing is downloaded unasked."""

from __future__ import annotations

from typing import TYPE_CHECKING

from annotator.assist.workspace import Workspace
from annotator.gui.files.banner import Notice

if TYPE_CHECKING:
    from annotator.gui.window import MainWindow

SETTING = "offer_encoder"
ACCEPT, DECLINE, CANCEL = "Download", "No, thanks", "Cancel"


class EncoderOffer(Notice):
    def __init__(self, window: MainWindow, work: Workspace) -> None:
        self._settings, self._work = window.settings, work
        super().__init__(
            {ACCEPT: work.fetch_encoder, DECLINE: lambda: window.prefer(SETTING, False), CANCEL: self._cancel}
        )

    def refresh(self) -> None:
        source, is_running = self._work.fetcher.missing, bool(self._work.fetcher.channel)
        if source and is_running:
            self.say(f"Downloading {source.name}. You can work on meanwhile.")
        elif source and self._settings[SETTING]:
            self.say(
                f"Parses need fewer corrections with the encoder {source.name}: "
                "a gigabyte or so from huggingface.co. Your text stays on this machine."
            )
        else:
            self.say("")
        for text, button in self.buttons.items():
            button.setVisible((text == CANCEL) == is_running)

    def _cancel(self) -> None:
        self._work.fetcher.stop()
        self.refresh()
