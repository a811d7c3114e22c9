"""A small neural network that labels spans (Stern, Andreas and Klein 2017), over a pretrained encoder.

The encoder brings what no treebank is large enough to teach: how words are used. It is not trained further.
"""
