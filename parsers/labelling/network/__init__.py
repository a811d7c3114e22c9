"""The labelling network: it reads a sentence once, and then answers queries about tags, edges and slots.

The maximum-entropy models answer the same queries, and experts.py joins the answers.
"""
