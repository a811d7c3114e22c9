"""The strip that offers to download the model's encoder. Nothing is downloaded unasked."""

from annotator.gui.files.banner import Notice
from annotator.gui.settings import Settings
from annotator.workspace.workspace import Workspace

SETTING = "offer_encoder"
ACCEPT, DECLINE, CANCEL = "Download", "No, thanks", "Cancel"


class EncoderOffer(Notice):
    def __init__(self, work: Workspace, settings: Settings) -> None:
        self._settings, self._work = settings, work
        super().__init__({ACCEPT: work.download_encoder, DECLINE: self._decline, CANCEL: self._cancel})

    def refresh(self) -> None:
        source, is_running = self._work.download.missing, bool(self._work.download.channel)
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

    def _decline(self) -> None:
        self._settings[SETTING] = False
        self.refresh()

    def _cancel(self) -> None:
        self._work.download.stop()
        self.refresh()
