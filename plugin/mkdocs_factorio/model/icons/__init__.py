"""Reads icons as layers, and checks the PNG files that they name."""
