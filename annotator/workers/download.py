"""Downloading a model's encoder while the work goes on."""

from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection

from annotator.workers.channel import Channel, Post
from annotator.workers.model_server import explained
from parsers.storage.pretrained import EncoderSource

_SMALL_FILE = 20_000_000  # bytes; the settings and the tokenizer are below that


class EncoderDownload:
    def __init__(self, post: Post, on_progress: Callable[[], None], on_end: Callable[[str], None]) -> None:
        """`on_end` is told why the download failed, or ""."""
        self._post, self._on_progress, self._on_end = post, on_progress, on_end
        self.percent = 0
        self.missing: EncoderSource | None = None
        """The encoder of the model in use, if it could be downloaded."""
        self.channel: Channel | None = None  # to the download that is running

    def look_for(self, source: EncoderSource | None) -> None:
        missing = source if source and source.is_wanted else None
        if missing != self.missing:
            self.stop()
        self.missing = missing

    def start(self) -> None:
        if self.missing and not self.channel:
            self.percent = 0
            self.channel = Channel(partial(_serve, self.missing), self._on_message, self._post)

    def stop(self) -> None:
        if self.channel:
            self.channel.close()
        self.channel = None

    def _on_message(self, message: int | str | None) -> None:
        if isinstance(message, int):
            self.percent = message
            self._on_progress()
            return
        self.stop()
        self._on_end("The download was ended." if message is None else message)


def _serve(source: EncoderSource, connection: Connection) -> None:
    """Sends each further percent of the weights, and last the cause of a failure, or ""."""
    sent = 0

    def report(done: int, size: int) -> None:
        nonlocal sent
        if size > _SMALL_FILE and (percent := 100 * done // size) > sent:
            connection.send(sent := percent)

    try:
        source.download(report)
    except Exception as error:
        connection.send(explained(error))
    else:
        connection.send("")
