"""Measurements. They leave the encoders out, unless ANNOTATOR_ENCODER is set to "on"."""

import os

os.environ.setdefault("ANNOTATOR_ENCODER", "off")
