"""This package saves time without changing a result: it pauses the garbage collector and runs a second process."""
