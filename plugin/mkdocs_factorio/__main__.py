"""This module runs the command line for `python -m mkdocs_factorio`."""

from mkdocs_factorio.cli import main

if __name__ == "__main__":
    main()
