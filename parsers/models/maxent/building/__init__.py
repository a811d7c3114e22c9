"""Building a tree from left to right with two maximum-entropy models, BUILD and CHECK.

Ratnaparkhi 1997, section 2.3. The full parser runs this over chunks, the partial parser over words.
"""
