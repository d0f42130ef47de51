"""A site in several languages. MkDocs builds each further one as a site of its own, in a folder of the first."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any, cast
from urllib.parse import urlsplit

from mkdocs.commands.build import build
from mkdocs.config import load_config
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import Abort, PluginError
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

from mkdocs_factorio.disk.inputs import unrecorded
from mkdocs_factorio.pipeline.publishing import Editions
from mkdocs_factorio.plugin.invocation import invocation
from mkdocs_factorio.plugin.links import FileLinks
from mkdocs_factorio.site.language_switch import language_switch
from mkdocs_factorio.site.translated_files import TranslatedFiles
from mkdocs_factorio.text.locales import own_name
from mkdocs_factorio.text_files import decode_text, read_bytes

# Material's menu is the same for all pages. It has this in place of each address, until the page is finished.
_SCHEME = "factorio-language:"
_MENU_LINK = re.compile(rf'(?<=href="){_SCHEME}([\w-]+)')
# Material would fetch a sitemap from beside each of these.
_HEAD_LINK = re.compile(rf'\s*<link rel="alternate" href="{_SCHEME}[^>]*>')
_HTML_TAG = re.compile(r'(<html\b[^>]*?\slang=")[^"]*')


class SiteLanguage:
    """The language of one build: the author's files for it, and its links to the other languages."""

    def __init__(self, wikis: Editions, code: str, prefix: str, config: MkDocsConfig) -> None:
        self._wikis, self._code, self._prefix, self._config = wikis, code, prefix, config
        self._generated = {f"{prefix}{page.path}.md" for page in wikis.get(code).pages}
        self._written = TranslatedFiles((), wikis.codes)
        # Material has this one word in English alone.
        self._logo = escape(wikis.get(code).language.gettext("Logo"))
        if wikis.folder(code):
            # Hosts show the one at the top of the site.
            config.theme.static_templates.discard("404.html")
        features = config.theme.get("features") or ()
        # Instant navigation would keep the header, and so the links, of the first page.
        self._has_menu = config.theme.name == "material" and "navigation.instant" not in features
        if wikis.codes[1:] and self._has_menu:
            ours = [{"name": own_name(each), "link": _SCHEME + each, "lang": each} for each in wikis.codes]
            config.extra["alternate"] = [*ours, *(config.extra.get("alternate") or ())]

    def choose_files(self, files: Files) -> None:
        """Puts `guide.de.md` in the place of `guide.md`, and leaves out the files of other languages."""
        config, everything = self._config, list(files)
        own = {file.src_uri: file for file in everything if file.src_dir == config.docs_dir}

        def read(path: str) -> str:
            if own[path].inclusion == InclusionLevel.EXCLUDED:
                return ""
            # The page is warned of when it is read for the site.
            with unrecorded():
                return decode_text(read_bytes(Path(config.docs_dir, path)), path, warn=lambda _warning: None)

        self._written = TranslatedFiles(own, self._wikis.codes, read, self._generated, config.nav)
        sources = self._written.sources(self._code)
        if sources == {path: path for path in own}:
            return
        config.nav = self._written.navigation(config.nav, self._code)
        # Markdown takes instances as well as names.
        links = FileLinks(partial(self._written.with_site_paths, code=self._code))
        cast(list[object], config.markdown_extensions).append(links)
        paths_of = {source: path for path, source in sources.items()}
        # Taken out and put back, since the order of files is that of the navigation.
        for file in everything:
            files.remove(file)
        for file in everything:
            path = paths_of.get(file.src_uri) if file.src_uri in own else file.src_uri
            if path == file.src_uri and (path in own or path not in sources):
                files.append(file)
            elif path and path != file.src_uri:
                stand_in = File(path, config.docs_dir, config.site_dir, config.use_directory_urls)
                stand_in.abs_src_path, stand_in.edit_uri = file.abs_src_path, file.src_uri
                stand_in.inclusion = own.get(path, file).inclusion
                files.append(stand_in)

    def _address(self, code: str, page: Page | None) -> str:
        """From the top of the whole site. A page that the language does not have leads to its home page."""
        written, path = self._written.sources(code), page and page.file.src_uri
        if page and (path in written or path in self._generated or path not in self._written.sources(self._code)):
            url = page.file.url.removeprefix("./")
        else:
            home = "" if "index.md" in written or "README.md" in written else self._prefix
            url = File(f"{home}index.md", None, "", self._config.use_directory_urls).url.removeprefix("./")
        return self._wikis.folder(code) + url

    def finish(self, html: str, page: Page | None, template: str = "") -> str:
        """Gives a page, or a theme's template such as 404.html, its language and its switch."""
        if self._code != "en":
            # Themes know fewer languages than the game.
            html = _HTML_TAG.sub(lambda tag: tag[1] + self._code, html, 1)
            html = html.replace(' alt="logo"', f' alt="{self._logo}"', 2)
        if not self._wikis.codes[1:]:
            return html
        folder = self._wikis.folder(self._code)
        top = "../" * (folder + (page.file.url.removeprefix("./") if page else template)).count("/")
        if template == "404.html":
            # It is shown at any address.
            top = urlsplit(self._config.site_url or "/").path
        addresses = {code: top + self._address(code, page) or "./" for code in self._wikis.codes}
        if self._has_menu:
            before, start, content = html.partition("<article")
            return _MENU_LINK.sub(lambda link: addresses[link[1]], _HEAD_LINK.sub("", before)) + start + content
        if page and page.content:
            switch = language_switch(self._wikis.get(self._code).context, addresses)
            return html.replace(page.content, switch + page.content, 1)
        return html


@contextmanager
def _without_repeats() -> Iterator[None]:
    """Of MkDocs' messages, only warnings and errors pass, each of them once and with its language."""
    seen: set[str] = set()

    def is_news(record: logging.LogRecord) -> bool:
        if record.levelno < logging.WARNING or (message := record.getMessage()) in seen:
            return False
        seen.add(message)
        record.msg, record.args = f"In {invocation.get().further_language}/: {message}", ()
        return True

    loggers = [logging.getLogger(name) for name in (build.__module__, Page.__module__, "mkdocs.structure.nav")]
    for logger in loggers:
        logger.addFilter(is_news)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(is_news)


def _read_again(config: MkDocsConfig, changes: dict[str, Any]) -> MkDocsConfig:
    """As `serve` does for each build: plugins change the configuration that they are given."""
    if given := invocation.get().mkdocs_arguments:
        return load_config(**dict(given) | changes)
    if not (config.config_file_path and Path(config.config_file_path).is_file()):
        raise PluginError("`languages` reads the configuration once for each language, so it must be in a file.")
    read = partial(load_config, config.config_file_path, docs_dir=config.docs_dir, **changes)
    again = read()
    # MkDocs' own command line can name another theme.
    return again if again.theme.name == config.theme.name else read(theme=config.theme.name)


def build_languages(config: MkDocsConfig, wikis: Editions, *, serving: bool) -> Iterator[str]:
    """Builds the site in each further language, and yields its code when it is written."""
    with _without_repeats():
        for code in wikis.codes[1:]:
            site_url = config.site_url and f"{config.site_url.rstrip('/')}/{code}/"
            own = {
                "site_dir": str(Path(config.site_dir, code)),
                "site_url": site_url,
                "use_directory_urls": config.use_directory_urls,
                # The first build counts the warnings of all.
                "strict": False,
            }
            token = invocation.set(replace(invocation.get(), further_language=code))
            try:
                build(_read_again(config, own), serve_url=site_url if serving else None)
            except Abort:
                raise PluginError(f"The site in the language '{code}' could not be built.") from None
            finally:
                invocation.reset(token)
            yield code
