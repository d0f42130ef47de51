"""This package makes the pictures that pages show for prototypes."""
