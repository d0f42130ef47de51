"""This package works out what each kind of page shows."""
