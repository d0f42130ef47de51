"""This package turns values and results into sentences, numbers and units, in a language."""
