"""Several annotators in one project: taking their work in, their versions, their agreement, and curation."""
