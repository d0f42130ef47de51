"""This module does the work of the command `catalogue`."""

from collections.abc import Iterator
from pathlib import Path

from mkdocs_factorio.cli.settings import Settings
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.letter_case import in_any_case
from mkdocs_factorio.options.readers import LANGUAGE_CODE, language_code
from mkdocs_factorio.pipeline.catalogues import extract_messages, update_catalogue
from mkdocs_factorio.site.translation import TRANSLATED_SETTINGS
from mkdocs_factorio.text.catalogue import catalogue_files


def _navigation_titles(nav: object) -> Iterator[str]:
    """Yield the title of every page and section in the `nav` of mkdocs.yml."""
    if isinstance(nav, list):
        for entry in nav:
            yield from _navigation_titles(entry)
    elif isinstance(nav, dict):
        for title, entry in nav.items():
            yield str(title)
            yield from _navigation_titles(entry)


def _file_for(folder: Path, code: str) -> Path:
    """Return the file that is the language's own, such as de_DE.po for de, or else the path for a new one."""
    for file in catalogue_files(folder, code):
        # pt.po serves pt-BR and pt-PT, and so is the own file of neither.
        if language_code(file.stem) == code or language_code(file.stem) != code.partition("-")[0]:
            return file
    return folder / f"{code}.po"


def write_catalogues(settings: Settings, codes: tuple[str, ...]) -> None:
    """Write or update the author's .po file for each language, and log how much of it is translated."""
    if wrong := [code for code in codes if code == "all" or not LANGUAGE_CODE.fullmatch(language_code(code))]:
        raise FactorioError(f"'{wrong[0]}' is no language code. The game's are like de, ru and zh-CN.")
    if named := settings.options.get("translations"):
        in_any_case(Path(named)).mkdir(parents=True, exist_ok=True)
    config, site = settings.config, settings.site
    assert config.translations
    titles = [*(str(site[key]) for key in TRANSLATED_SETTINGS if site.get(key)), *_navigation_titles(site.get("nav"))]
    messages = extract_messages(config.site.templates, titles)
    for code in map(language_code, codes):
        path = _file_for(config.translations, code)
        try:
            translated, count = update_catalogue(path, code, messages)
        except OSError as error:
            raise FactorioError(f"this file cannot be written: {error.strerror}.", path) from None
        log.info("Wrote %s: %s of %s messages have a translation.", path, f"{translated:,}", f"{count:,}")
