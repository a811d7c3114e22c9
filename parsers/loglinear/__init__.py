"""Log-linear (maximum-entropy) models: feature templates, one trainer and one scorer for all parts."""
