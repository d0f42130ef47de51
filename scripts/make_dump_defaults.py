"""Write the default values of gameplay fields, by which a dump tells a spelled-out default from a change.

    python scripts/make_dump_defaults.py FOLDER...

Each folder holds one game version's prototype-api.json. The newest of each series is used.
"""

import argparse
import json
import sys
from pathlib import Path

from mkdocs_factorio.analysis.dump.gameplay import is_gameplay
from mkdocs_factorio.analysis.dump.properties import DEFAULTS_FILE
from mkdocs_factorio.api.index import series_of, version_key
from mkdocs_factorio.api.model import Api, ComplexType
from mkdocs_factorio.api.source import read_api
from mkdocs_factorio.errors import FactorioError


def definition_lines(api: Api) -> list[str]:
    """Return one line of JSON for each prototype or type that has literal defaults for gameplay fields."""
    lines = []
    for name, definition in api.definitions.items():
        defaults = {
            field.name: field.default.value
            for field in definition.properties
            if isinstance(field.default, ComplexType)
            and field.default.kind == "literal"
            and is_gameplay(field, of_prototype=True)
        }
        if defaults:
            lines.append(f"{json.dumps(name)}:{json.dumps(defaults, separators=(',', ':'))}")
    return lines


def main() -> None:
    """Write the file of defaults from the API folders on the command line."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    try:
        apis = sorted(map(read_api, parser.parse_args().folders), key=lambda api: version_key(api.game_version))
    except FactorioError as error:
        sys.exit(str(error))
    newest = {series_of(api.game_version): api for api in apis}
    blocks = [f'"{series}":{{\n' + ",\n".join(definition_lines(api)) + "\n}" for series, api in newest.items()]
    DEFAULTS_FILE.write_text("{\n" + ",\n".join(blocks) + "\n}\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
