"""Pictures of trees: `layout` places a tree, `figure` turns that into shapes, and each renderer draws shapes.

Only `painting` needs Qt, and none of it needs a display.
"""
