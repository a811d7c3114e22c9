"""The strip that offers to download the model's encoder. Nothing is downloaded unasked."""

from annotator.gui.files.banner import Notice
from annotator.gui.settings import Settings
from annotator.workspace.workspace import Workspace
from parsers.storage.pretrained import MODEL_CARDS

SETTING = "offer_encoder"
ACCEPT, DECLINE, CANCEL = "Download", "No, thanks", "Cancel"
GAINS = {  # by the model that the project began with; docs/benchmarks.md has the measurements
    "de": "spares about a fifth of the corrections",
    "en": "spares about a seventh of the corrections",
    None: "made 100 sentences teach as much as 1,400 without it, in a test on German",
}


def offer(encoder: str, base: str | None) -> str:
    gain = GAINS.get(base, "makes this model's suggestions better")
    card = MODEL_CARDS.get(encoder)
    terms = f"{card[0]:,} MB, {card[1]} licence" if card else "see its page there for size and licence"
    return (
        f"The encoder {encoder} {gain}. It comes from huggingface.co ({terms}). "
        "Your text stays on this machine."
    )


class EncoderOffer(Notice):
    def __init__(self, work: Workspace, settings: Settings) -> None:
        self._settings, self._work = settings, work
        super().__init__({ACCEPT: work.download_encoder, DECLINE: self._decline, CANCEL: self._cancel})

    def refresh(self) -> None:
        source, is_running = self._work.download.missing, bool(self._work.download.channel)
        if source and is_running:
            self.say(f"Downloading {source.name}: {self._work.download.percent}%. You can work on meanwhile.")
        elif source and self._settings[SETTING]:
            self.say(offer(source.name, self._work.learner.base))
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
