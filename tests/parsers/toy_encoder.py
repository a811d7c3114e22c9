"""A tiny encoder with random weights, in the usual files; and a hub on this machine that serves it."""

import hashlib
import json
import string
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
from safetensors.numpy import save_file

PIECES = ["[UNK]", "[PAD]", "[CLS]", "[SEP]", *(m + c for m in ("", "##") for c in string.ascii_lowercase)]
WIDTH, HEADS, LAYERS, PLACES = 16, 2, 4, 64
NAME, COMMIT = "toy/encoder", "c0ffee00" * 5


def write_encoder(folder, kind="bert", dtype=np.float32, padding=None):
    dice, weights = np.random.default_rng(1), {}

    def add(name, *shape, mean=0.0):
        weights[name] = dice.normal(mean, 0.3, shape).astype(dtype)

    for table, rows in (("word", len(PIECES)), ("position", PLACES), ("token_type", 2)):
        add(f"embeddings.{table}_embeddings.weight", rows, WIDTH)
    layers = [f"encoder.layer.{number}." for number in range(LAYERS)]
    for name in (
        "embeddings.",
        *(each + part for each in layers for part in ("attention.output.", "output.")),
    ):
        add(f"{name}LayerNorm.weight", WIDTH, mean=1)
        add(f"{name}LayerNorm.bias", WIDTH)
    square = ["attention.self.query", "attention.self.key", "attention.self.value", "attention.output.dense"]
    shapes = dict.fromkeys(square, (WIDTH, WIDTH)) | {
        "intermediate.dense": (24, WIDTH),
        "output.dense": (WIDTH, 24),
    }
    for layer in layers:
        for name, shape in shapes.items():
            add(f"{layer}{name}.weight", *shape)
            add(f"{layer}{name}.bias", shape[0])
    folder.mkdir(exist_ok=True)
    prefix = "bert" if kind == "bert" else "roberta"
    save_file({f"{prefix}.{name}": each for name, each in weights.items()}, folder / "model.safetensors")
    settings = {
        "model_type": kind,
        "hidden_act": "gelu",
        "hidden_size": WIDTH,
        "intermediate_size": 24,
        "vocab_size": len(PIECES),
        "num_attention_heads": HEADS,
        "num_hidden_layers": LAYERS,
        "layer_norm_eps": 1e-5,
        "pad_token_id": 1,
        "max_position_embeddings": PLACES,
    }
    tokenizer = {
        "version": "1.0",
        "added_tokens": [],
        "padding": padding,
        "pre_tokenizer": {"type": "BertPreTokenizer"},
        "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 2], "sep": ["[SEP]", 3]},
        "model": {
            "type": "WordPiece",
            "unk_token": "[UNK]",
            "continuing_subword_prefix": "##",
            "max_input_chars_per_word": 100,
            "vocab": {piece: number for number, piece in enumerate(PIECES)},
        },
    }
    (folder / "config.json").write_text(json.dumps(settings), encoding="utf-8")
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer), encoding="utf-8")


@contextmanager
def hub(folder, alter=lambda start, content: content):
    """Yields its address. It serves the folder's files as the model NAME, and `alter` can spoil them."""

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            file = folder / self.path.rpartition("/")[2]
            is_there = self.path.startswith(f"/{NAME}/resolve/") and file.is_file()
            content = file.read_bytes() if is_there else b""
            start = int(self.headers.get("Range", "bytes=0-")[6:-1])
            self.send_response(404 if not is_there else 206 if start else 200)
            self.send_header("X-Repo-Commit", COMMIT)
            self.send_header("ETag", f'"{hashlib.sha256(content).hexdigest()}"')
            self.send_header("Content-Length", str(len(content) - start))
            self.end_headers()
            return start, content[start:]

        def do_GET(self):
            self.wfile.write(alter(*self.do_HEAD()))

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.05,))
        thread.start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
            thread.join()
