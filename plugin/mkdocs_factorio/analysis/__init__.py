"""Costs, progression, checks and diffs: pure functions of the model."""
