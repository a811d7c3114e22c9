"""A desktop tool for building constituency treebanks."""
