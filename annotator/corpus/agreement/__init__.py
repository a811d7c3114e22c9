"""Two annotators: pairing their sentences, measuring agreement, and reconciling the differences."""
