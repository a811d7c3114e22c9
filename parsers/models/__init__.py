"""One folder for each parser that a user can choose. Each opens with an overview of its paper."""
