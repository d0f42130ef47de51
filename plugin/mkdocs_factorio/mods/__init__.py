"""Finds the game and the mods, and puts them in load order."""
