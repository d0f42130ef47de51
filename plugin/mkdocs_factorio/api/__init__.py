"""This package reads the official API JSON, and resolves `prototype:` and `runtime:` links."""
