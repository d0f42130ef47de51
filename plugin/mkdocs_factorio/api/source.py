"""Finds and reads prototype-api.json, and what lies beside it."""

import json
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from mkdocs_factorio.api.model import Api, Define, Definition, Prose
from mkdocs_factorio.api.parse import ApiParser, Json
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
    """Return the prototype-api.json of an install, whose doc-html folder is beside its data folder, or None."""
    return _find_api_file(game_data_folder) or _find_api_file(game_data_folder.resolve().parent)


def read_api(path: Path) -> Api:
    """Return the API in a prototype-api.json, or in a folder that has one, with the runtime names beside it."""
    file = _find_api_file(path) if path.is_dir() else path
    if file is None:
        only = f", only {RUNTIME_FILE}" if (path / RUNTIME_FILE).is_file() else ""
        raise FactorioError(f"this folder has no {PROTOTYPE_FILE}{only}. {_WHERE}", path)
    document = _read_document(file, "prototype")
    parser = ApiParser()
    definitions = parser.definitions(document)
    if not definitions:
        raise FactorioError(f"it describes no prototype or type that can be read. {_WHERE}", file)
    defines = parser.defines(document)
    _warn_of_unread_parts(file, document, parser)

    runtime_file = file.with_name(RUNTIME_FILE)
    runtime_document = _read_runtime(runtime_file)
    parser = ApiParser()
    runtime = parser.runtime(runtime_document)
    # Before format 6 only the runtime file has them.
    defines = defines or parser.defines(runtime_document)
    _warn_of_unread_parts(runtime_file, runtime_document, parser)

    images = _find_images(file.parent, _all_prose(definitions.values(), defines))
    return Api(document["application_version"], definitions, defines, runtime, images)


def _find_api_file(folder: Path) -> Path | None:
    """Return the prototype-api.json in a folder or in the doc-html below it, or None."""
    for subfolder in _API_FOLDERS:
        file = folder / subfolder / PROTOTYPE_FILE
        if is_file(file):
            return file
    return None


def _read_runtime(file: Path) -> Json:
    """Return the JSON of runtime-api.json. It is empty if the file is absent, or unusable, which is a warning."""
    if is_file(file):
        try:
            return _read_document(file, "runtime")
        except FactorioError as error:
            log.warning("%s Going on without it.", error)
    return {}


def _read_document(file: Path, stage: str) -> Json:
    """Return the JSON of the API file of a stage, "prototype" or "runtime". Raise a clear error if it is not."""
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
        raise FactorioError(_why_not_json(content, error) + advice, file) from None
    if not isinstance(document, dict) or document.get("stage") != stage:
        raise FactorioError(f"this is {_describe_document(document)}, not the {stage} API.{advice}", file)
    version = str(document.get("application_version"))
    if not re.fullmatch(r"\d{1,5}\.\d{1,5}\.\d{1,5}", version):
        raise FactorioError(f"its application_version is {version}, not a game version such as 2.0.77.{advice}", file)
    return document


def _why_not_json(content: bytes, error: Exception) -> str:
    """Return a sentence that says why a file's content could not be parsed as JSON."""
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
    """Return whether an error in parsing JSON came from the text ending too early."""
    if isinstance(error, json.JSONDecodeError):
        # A cut inside a string, a number or a word is reported at the start of that token.
        return error.msg.startswith("Unterminated") or bool(re.fullmatch(r"[\w.+\\-]*\s*", error.doc[error.pos :]))
    return isinstance(error, UnicodeDecodeError) and error.end == len(error.object)


def _describe_document(document: object) -> str:
    """Return a phrase for what a JSON document seems to be, such as "a mod's info.json"."""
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


def _warn_of_unread_parts(file: Path, document: Json, parser: ApiParser) -> None:
    """Log warnings about an API file: an unknown format version, unknown kinds of type, and skipped entries."""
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
    """Yield the prose of each definition, of each of its properties, and of each define."""
    for definition in definitions:
        yield definition.prose
        for property_ in definition.properties:
            yield property_.prose
        if definition.custom_properties:
            yield definition.custom_properties.prose
    for define in defines:
        for member in define.walk():
            yield member.prose


def _find_images(folder: Path, texts: Iterable[Prose]) -> dict[str, Path]:
    """Return the file of each picture that the texts show and that is in or below the folder, by its name."""
    files = {}
    for prose in texts:
        # Only plain picture names, since these files are published with the site.
        names = [image.filename for image in prose.images if _IMAGE_NAME.fullmatch(image.filename)]
        for name in names:
            for subfolder in _IMAGE_FOLDERS:
                if is_file(folder / subfolder / name):
                    files[name] = folder / subfolder / name
                    break
    return files
