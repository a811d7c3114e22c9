"""The model file, the bundled models, and the files of pretrained encoders. Free of Numba."""
