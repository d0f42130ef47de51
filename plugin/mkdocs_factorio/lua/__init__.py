"""This package runs the settings and data stages as the game does."""
