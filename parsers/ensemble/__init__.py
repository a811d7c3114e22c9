"""Several parsers as one: their lists pooled, reranked, and each phrase given a calibrated probability."""
