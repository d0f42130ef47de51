"""This package turns the model and its analysis into pages and assets."""
