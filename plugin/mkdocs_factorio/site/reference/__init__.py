"""This package turns the prototype API into pages of the site."""
