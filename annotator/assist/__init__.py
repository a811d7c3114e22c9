"""The model's help: the worker process that holds it, and what is made of its answers. Free of Qt."""
