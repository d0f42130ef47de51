"""Write the shipped index of API names for each game series.

    python scripts/make_api_index.py FOLDER... [--game DATA_FOLDER]...

Each FOLDER holds one game version's prototype-api.json and runtime-api.json; the newest of each series is used.
With --game, also list the fields that those games' own prototypes have and the shipped index does not.
"""

import argparse
import json
import sys
from pathlib import Path

from mkdocs_factorio.api import index_file
from mkdocs_factorio.api.fields import GAME_FIELDS_FILE, unlisted_fields
from mkdocs_factorio.api.index import INDEX_FOLDER, api_index, series_of, version_key
from mkdocs_factorio.api.source import RUNTIME_FILE, read_api
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.lua.loader import run_stages
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions


def write_indexes(folders: list[Path], out: Path) -> None:
    """Write an index file into `out` for each game series, from the newest API among these folders."""
    apis = []
    for folder in folders:
        api = read_api(folder)
        if not api.runtime:
            raise FactorioError(f"an index needs {RUNTIME_FILE} too.", folder)
        apis.append(api)
    apis.sort(key=lambda api: version_key(api.game_version))
    newest = {series_of(api.game_version): api for api in apis}
    for series, api in newest.items():
        write(out / f"{series}.json", index_file.encode(api))


def write_game_fields(games: list[Path], out: Path) -> None:
    """Load each game with its expansions, and write the fields that its prototypes have and the API lacks."""
    fields: dict[str, dict[str, set[str]]] = {}
    for game in games:
        expansions = tuple(info.parent.name for info in sorted(game.glob("*/info.json")) if info.parent.name != "core")
        mod_set = resolve_mods(LoadOptions(game=str(game), with_mods=expansions))
        index = api_index(mod_set.series)
        for typename, tables in run_stages(mod_set).prototypes.items():
            for table in tables.values():
                for unlisted in unlisted_fields(index, typename, table):
                    fields.setdefault(index.series, {}).setdefault(unlisted.owner, set()).add(unlisted.field)
    write(out / GAME_FIELDS_FILE.name, json.dumps(fields, default=sorted, sort_keys=True, indent=1) + "\n")


def write(file: Path, text: str) -> None:
    """Write a text file with Unix line ends, making its folder, and print its path."""
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8", newline="\n")
    print(file)


def main() -> None:
    """Write the indexes, and the game's own unlisted fields, that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--game", action="append", type=Path, metavar="DATA_FOLDER", help="repeat for each version")
    parser.add_argument("--out", type=Path, default=INDEX_FOLDER, help="default: inside the package")
    arguments = parser.parse_args()
    try:
        write_indexes(arguments.folders, arguments.out)
        if arguments.game:
            write_game_fields(arguments.game, arguments.out)
    except FactorioError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
