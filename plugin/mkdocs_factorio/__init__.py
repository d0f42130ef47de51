"""Turns a Factorio mod into its wiki."""
