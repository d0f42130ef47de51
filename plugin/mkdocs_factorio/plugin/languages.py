"""This module makes a site in several languages. MkDocs builds each further one in a folder of the first."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from mkdocs.config import load_config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import Abort, PluginError
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

from mkdocs_factorio.disk.inputs import unrecorded
from mkdocs_factorio.pipeline.publishing import Editions
from mkdocs_factorio.plugin import material_internals, mkdocs_internals
from mkdocs_factorio.plugin.invocation import invocation
from mkdocs_factorio.plugin.links import FileLinks
from mkdocs_factorio.site.language_switch import language_switch
from mkdocs_factorio.site.translated_files import TranslatedFiles
from mkdocs_factorio.text.locales import own_name
from mkdocs_factorio.text_files import decode_text, read_bytes

# Material's menu is the same for all pages. It has this in place of each address, until the page is finished.
_SCHEME = "factorio-language:"
_HTML_TAG = re.compile(r'(<html\b[^>]*?\slang=")[^"]*')


class SiteLanguage:
    """This gives one build its language: the author's files for it, and its links to the other languages."""

    def __init__(self, wikis: Editions, code: str, prefix: str, config: MkDocsConfig) -> None:
        """Remember the build's language, and add the menu of all languages to the theme's configuration."""
        self._wikis, self._code, self._prefix, self._config = wikis, code, prefix, config
        self._generated = {f"{prefix}{page.path}.md" for page in wikis.get(code).pages}
        self._written = TranslatedFiles((), wikis.codes)
        self._logo_text = escape(wikis.get(code).language.gettext("Logo"))
        if wikis.folder(code):
            # Hosts show the one at the top of the site.
            config.theme.static_templates.discard("404.html")
        features = config.theme.get("features") or ()
        # Instant navigation would keep the header, and so the links, of the first page.
        self._has_menu = config.theme.name == "material" and "navigation.instant" not in features
        if wikis.codes[1:] and self._has_menu:
            ours = [{"name": own_name(listed), "link": _SCHEME + listed, "lang": listed} for listed in wikis.codes]
            config.extra["alternate"] = [*ours, *(config.extra.get("alternate") or ())]

    def choose_files(self, files: Files) -> None:
        """Put this language's `guide.de.md` in the place of `guide.md`, and take out the files of other languages."""
        config, everything = self._config, list(files)
        authors_files = {file.src_uri: file for file in everything if file.src_dir == config.docs_dir}

        def read(path: str) -> str:
            """Return the text of an author's page, or "" if the site excludes it."""
            if authors_files[path].inclusion == InclusionLevel.EXCLUDED:
                return ""
            # The page is warned of when it is read for the site.
            with unrecorded():
                return decode_text(read_bytes(Path(config.docs_dir, path)), path, warn=lambda _warning: None)

        self._written = TranslatedFiles(authors_files, self._wikis.codes, read, self._generated, config.nav)
        sources = self._written.sources(self._code)
        if sources == {path: path for path in authors_files}:
            return
        config.nav = self._written.navigation(config.nav, self._code)
        links = FileLinks(partial(self._written.with_site_paths, code=self._code))
        mkdocs_internals.add_markdown_extension(config, links)
        paths_of = {source: path for path, source in sources.items()}
        # Taken out and put back, since the order of files is that of the navigation.
        for file in everything:
            files.remove(file)
        for file in everything:
            if file.src_uri not in authors_files:
                # It is the theme's or a plugin's, and gives way to a translation of the same path.
                if file.src_uri not in sources:
                    files.append(file)
                continue
            path = paths_of.get(file.src_uri)
            if path == file.src_uri:
                files.append(file)
            elif path:
                stand_in = File(path, config.docs_dir, config.site_dir, config.use_directory_urls)
                stand_in.abs_src_path, stand_in.edit_uri = file.abs_src_path, file.src_uri
                stand_in.inclusion = authors_files.get(path, file).inclusion
                files.append(stand_in)

    def _address_in(self, code: str, page: Page | None) -> str:
        """Return the address, from the top of the whole site, of a page in a language, or else of its home page."""
        written = self._written.sources(code)
        if page:
            path = page.file.src_uri
            is_authors = path in self._written.sources(self._code)
            if path in written or path in self._generated or not is_authors:
                return self._wikis.folder(code) + page.file.url.removeprefix("./")
        home_folder = "" if "index.md" in written or "README.md" in written else self._prefix
        home = File(f"{home_folder}index.md", None, "", self._config.use_directory_urls)
        return self._wikis.folder(code) + home.url.removeprefix("./")

    def finish(self, html: str, page: Page | None, template: str = "") -> str:
        """Return a page, or a theme's template such as 404.html, with its language marked and links to the others."""
        if self._code != "en":
            # Themes know fewer languages than the game.
            html = _HTML_TAG.sub(lambda tag: tag[1] + self._code, html, 1)
            html = material_internals.with_logo_text(html, self._logo_text)
        if not self._wikis.codes[1:]:
            return html
        address = self._wikis.folder(self._code) + (page.file.url.removeprefix("./") if page else template)
        top = "../" * address.count("/")
        if template == "404.html":
            # It is shown at any address.
            top = urlsplit(self._config.site_url or "/").path
        addresses = {code: (top + self._address_in(code, page)) or "./" for code in self._wikis.codes}
        if self._has_menu:
            return material_internals.with_language_addresses(html, _SCHEME, addresses)
        if page and page.content:
            switch = language_switch(self._wikis.get(self._code).context, addresses)
            return html.replace(page.content, switch + page.content, 1)
        return html


@contextmanager
def _only_new_warnings() -> Iterator[None]:
    """Let only MkDocs' warnings and errors pass inside the block, each once and with its language in front."""
    seen: set[str] = set()

    def is_new_warning(record: logging.LogRecord) -> bool:
        """Return whether this is a warning or error not seen before, and if so put the language in front of it."""
        message = record.getMessage()
        if record.levelno < logging.WARNING or message in seen:
            return False
        seen.add(message)
        record.msg, record.args = f"In {invocation.get().further_language}/: {message}", ()
        return True

    loggers = mkdocs_internals.build_loggers()
    for logger in loggers:
        logger.addFilter(is_new_warning)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(is_new_warning)


def _reload_config(config: MkDocsConfig, changes: dict[str, Any]) -> MkDocsConfig:
    """Return the configuration read anew with these changes, since plugins alter the one that they are given."""
    if given := invocation.get().mkdocs_arguments:
        return load_config(**dict(given) | changes)
    if not (config.config_file_path and Path(config.config_file_path).is_file()):
        raise PluginError("`languages` reads the configuration once for each language, so it must be in a file.")
    read = partial(load_config, config.config_file_path, docs_dir=config.docs_dir, **changes)
    again = read()
    # MkDocs' own command line can name another theme.
    return again if again.theme.name == config.theme.name else read(theme=config.theme.name)


def build_languages(config: MkDocsConfig, wikis: Editions, *, serving: bool) -> Iterator[str]:
    """Build the site in each further language, and yield its code once it is written."""
    with _only_new_warnings():
        for code in wikis.codes[1:]:
            site_url = config.site_url and f"{config.site_url.rstrip('/')}/{code}/"
            changes = {
                "site_dir": str(Path(config.site_dir, code)),
                "site_url": site_url,
                "use_directory_urls": config.use_directory_urls,
                # The first build counts the warnings of all.
                "strict": False,
            }
            token = invocation.set(replace(invocation.get(), further_language=code))
            try:
                mkdocs_internals.run_nested_build(_reload_config(config, changes), site_url if serving else None)
            except Abort:
                raise PluginError(f"The site in the language '{code}' could not be built.") from None
            finally:
                invocation.reset(token)
            yield code
