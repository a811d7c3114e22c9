"""Downloading a model's encoder while the work goes on."""

from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection

from annotator.workers.channel import Channel, Post
from annotator.workers.model_server import explained
from parsers.storage.pretrained import EncoderSource


class EncoderDownload:
    def __init__(self, post: Post, on_end: Callable[[str], None]) -> None:
        """`on_end` is told why the download failed, or ""."""
        self._post, self._on_end = post, on_end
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
            self.channel = Channel(partial(_serve, self.missing), self._on_message, self._post)

    def stop(self) -> None:
        if self.channel:
            self.channel.close()
        self.channel = None

    def _on_message(self, failure: str | None) -> None:
        self.stop()
        self._on_end("The download was ended." if failure is None else failure)


def _serve(source: EncoderSource, connection: Connection) -> None:
    try:
        source.download()
    except Exception as error:
        connection.send(explained(error))
    else:
        connection.send("")
