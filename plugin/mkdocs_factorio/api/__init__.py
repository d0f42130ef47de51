"""The official API JSON, and `prototype:` and `runtime:` links."""
