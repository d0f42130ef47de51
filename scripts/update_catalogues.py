"""Brings the shipped catalogues up to date with the code and the templates. Name a language to start its catalogue."""

import sys

from mkdocs_factorio.pipeline.catalogues import extract_messages, update_catalogue
from mkdocs_factorio.text.catalogue import SHIPPED


def main(new_codes: list[str]) -> None:
    """Update every shipped catalogue, start one for each new code, and print how many translations each lacks."""
    messages = extract_messages()
    for code in sorted({*new_codes, *(file.stem for file in SHIPPED.glob("*.po"))}):
        done, count = update_catalogue(SHIPPED / f"{code}.po", code, messages)
        print(f"{code}: {count - done} of {count} messages lack a translation")


if __name__ == "__main__":
    main(sys.argv[1:])
