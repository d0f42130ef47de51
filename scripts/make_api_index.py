"""Write the shipped index of API names for each game series.

    python scripts/make_api_index.py FOLDER...

Each folder holds one game version's prototype-api.json and runtime-api.json. The newest of each series is used.
"""

import argparse
import sys
from pathlib import Path

from mkdocs_factorio.api import index_file
from mkdocs_factorio.api.index import INDEX_FOLDER, series_of, version_key
from mkdocs_factorio.api.source import RUNTIME_FILE, read_api
from mkdocs_factorio.errors import FactorioError


def write_indexes(folders: list[Path], out: Path) -> None:
    apis = []
    for folder in folders:
        apis.append(read_api(folder))
        if not apis[-1].runtime:
            raise FactorioError(f"an index needs {RUNTIME_FILE} too.", folder)
    apis.sort(key=lambda api: version_key(api.game_version))
    out.mkdir(parents=True, exist_ok=True)
    for series, api in {series_of(api.game_version): api for api in apis}.items():
        file = out / f"{series}.json"
        file.write_text(index_file.encode(api), encoding="utf-8", newline="\n")
        print(f"{file}: Factorio {api.game_version}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    parser.add_argument("--out", type=Path, default=INDEX_FOLDER, help="default: inside the package")
    arguments = parser.parse_args()
    try:
        write_indexes(arguments.folders, arguments.out)
    except FactorioError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
