"""Turns the model and its analysis into pages and assets."""
