"""Finding and reading prototype-api.json, and what lies beside it."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from mkdocs_factorio.api.model import Api, Define, Definition, Prose
from mkdocs_factorio.api.parse import Json, Parser
from mkdocs_factorio.disk.inputs import file_content, is_file
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log

PROTOTYPE_FILE = "prototype-api.json"
RUNTIME_FILE = "runtime-api.json"
OLDEST_FORMAT, NEWEST_FORMAT = 4, 6

_WHERE = f"{PROTOTYPE_FILE} is in the game's doc-html folder, and at https://lua-api.factorio.com."
# Below the path given: the folder itself, an install, and a macOS bundle.
_API_FOLDERS = ("", "doc-html", "Contents/doc-html", "factorio.app/Contents/doc-html")
_IMAGE_FOLDERS = ("static/images", "images", "")
_IMAGE_NAME = re.compile(r"\w[\w.-]*\.(png|jpe?g|gif|webp)", re.IGNORECASE)
_LISTED = 5


def find_api(game_data_folder: Path) -> Path | None:
    """The prototype-api.json of an install, whose doc-html folder is next to its data folder."""
    return _api_file(game_data_folder) or _api_file(game_data_folder.resolve().parent)


def read_api(path: Path) -> Api:
    """Read the file, or the one in this folder."""
    file = _api_file(path) if path.is_dir() else path
    if file is None:
        only = f", only {RUNTIME_FILE}" if (path / RUNTIME_FILE).is_file() else ""
        raise FactorioError(f"this folder has no {PROTOTYPE_FILE}{only}. {_WHERE}", path)
    document = _read_document(file, "prototype")
    parser = Parser()
    definitions = parser.definitions(document)
    if not definitions:
        raise FactorioError(f"it describes no prototype or type that can be read. {_WHERE}", file)
    defines = parser.defines(document)
    _report(file, document, parser)

    runtime_file = file.with_name(RUNTIME_FILE)
    runtime_document = _read_runtime(runtime_file)
    parser = Parser()
    runtime = parser.runtime(runtime_document)
    # Before format 6 only the runtime file has them.
    defines = defines or parser.defines(runtime_document)
    _report(runtime_file, runtime_document, parser)

    images = _find_images(file.parent, _all_prose(definitions.values(), defines))
    return Api(document["application_version"], definitions, defines, runtime, images)


def _api_file(folder: Path) -> Path | None:
    return next((file for below in _API_FOLDERS if is_file(file := folder / below / PROTOTYPE_FILE)), None)


def _read_runtime(file: Path) -> Json:
    if is_file(file):
        try:
            return _read_document(file, "runtime")
        except FactorioError as error:
            log.warning("%s Going on without it.", error)
    return {}


def _read_document(file: Path, stage: str) -> Json:
    advice = f" {_WHERE}" if stage == "prototype" else ""
    try:
        content = file_content(file)
    except FileNotFoundError:
        raise FactorioError(f"no such file or folder.{advice}", file) from None
    except OSError as error:
        raise FactorioError(f"cannot be read: {error.strerror}.", file) from None
    try:
        document = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise FactorioError(_not_json(content, error) + advice, file) from None
    if not isinstance(document, dict) or document.get("stage") != stage:
        raise FactorioError(f"this is {_what_it_is(document)}, not the {stage} API.{advice}", file)
    if not re.fullmatch(r"\d{1,5}\.\d{1,5}\.\d{1,5}", version := str(document.get("application_version"))):
        raise FactorioError(f"its application_version is {version}, not a game version such as 2.0.77.{advice}", file)
    return document


def _not_json(content: bytes, error: Exception) -> str:
    start = content[:200].lstrip(b"\xef\xbb\xbf \t\r\n")
    if not start:
        return "the file is empty."
    for signature, what in ((b"<", "a web page"), (b"PK", "a zip archive"), (b"\x1f\x8b", "a gzip archive")):
        if start.startswith(signature):
            return f"this is {what}, not JSON."
    if not start.startswith(b"{"):
        return "this is not JSON."
    if _is_cut_off(error):
        return f"the JSON is cut off after {len(content):,} bytes; copy or download it again."
    if isinstance(error, json.JSONDecodeError):
        return f"the JSON is damaged at line {error.lineno}, column {error.colno} ({error.msg})."
    return "the JSON is damaged, or not in UTF-8."


def _is_cut_off(error: Exception) -> bool:
    if isinstance(error, json.JSONDecodeError):
        # A cut inside a string, a number or a word is reported at the start of that token.
        return error.msg.startswith("Unterminated") or bool(re.fullmatch(r"[\w.+\\-]*\s*", error.doc[error.pos :]))
    return isinstance(error, UnicodeDecodeError) and error.end == len(error.object)


def _what_it_is(document: object) -> str:
    if not isinstance(document, dict):
        return "some other JSON"
    if document.get("stage") in ("runtime", "prototype"):
        return f"the {document['stage']} API ({document['stage']}-api.json)"
    if "format" in document and "recipes" in document:
        return "the output of `mkdocs-factorio dump` (which --against reads)"
    if any(isinstance(document.get(kind), dict) for kind in ("recipe", "item", "technology", "fluid")):
        return "a dump of the game's data.raw (which --from-dump reads)"
    if "name" in document and "version" in document:
        return "a mod's info.json"
    return "some other JSON"


def _report(file: Path, document: Json, parser: Parser) -> None:
    version = document.get("api_version")
    if document and not (isinstance(version, int) and OLDEST_FORMAT <= version <= NEWEST_FORMAT):
        log.warning(
            "%s: api_version is %s, and versions %d to %d are known. Showing what can be read; "
            "a newer mkdocs-factorio may show more.",
            *(file, version, OLDEST_FORMAT, NEWEST_FORMAT),
        )
    for kind in dict.fromkeys(parser.unknown_kinds):
        log.warning("%s: the complex type '%s' is not known, so only its name is shown.", file, kind)
    if parser.skipped:
        more = f" and {len(parser.skipped) - _LISTED} more" if len(parser.skipped) > _LISTED else ""
        names = ", ".join(parser.skipped[:_LISTED])
        log.warning("%s: left out what does not follow the format: %s%s.", file, names, more)


def _all_prose(definitions: Iterable[Definition], defines: Iterable[Define]) -> Iterator[Prose]:
    for definition in definitions:
        yield definition.prose
        yield from (member.prose for member in (*definition.properties, definition.custom_properties) if member)
    yield from (member.prose for define in defines for member in define.walk())


def _find_images(folder: Path, texts: Iterable[Prose]) -> dict[str, Path]:
    # Only plain picture names, since these files are published with the site.
    names = (image.filename for prose in texts for image in prose.images if _IMAGE_NAME.fullmatch(image.filename))
    return {
        name: file for name in names for below in reversed(_IMAGE_FOLDERS) if is_file(file := folder / below / name)
    }
