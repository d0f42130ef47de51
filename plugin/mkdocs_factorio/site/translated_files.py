"""Sorts an author's files by language: `guide.de.md` stands for `guide.md` in German."""

import posixpath
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.language_codes import is_game_language, matching_codes

_NAME_WITH_CODE = re.compile(r"(.*[^/])\.([A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8})*)(\.[^./]+)")
# The start of a Markdown link or link definition, and the path in its address.
_LINK = re.compile(r"(\]\(\s*<?|^ {0,3}\[[^\]\n]+\]:[ \t]*<?)((?<=<)[^>#?\n]+|[^\s<>()#?]+)", re.MULTILINE)


class _Translation(NamedTuple):
    """A file with a language code in its name."""

    file: str
    # The file's path without that code.
    path: str
    code: str


def _linked_file(page: str, address: str) -> str:
    """Return the path, from the top of the docs folder, that a link on a page leads to."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address))).lstrip("/")


def _navigation_files(nav: object) -> list[str]:
    """Return every file or address that a `nav` of mkdocs.yml names, at any depth."""
    if isinstance(nav, dict):
        return _navigation_files(list(nav.values()))
    if isinstance(nav, list):
        return [file for entry in nav for file in _navigation_files(entry)]
    return [nav] if isinstance(nav, str) else []


class TranslatedFiles:
    """Says which of the files in the docs folder make the site in each language, and under which path."""

    def __init__(
        self,
        files: Iterable[str],
        codes: Sequence[str],
        read: Callable[[str], str] = lambda _file: "",
        generated: Iterable[str] = (),
        nav: object = None,
    ) -> None:
        """Sort the files of the docs folder into translations and others.

        `codes` starts with the language at the top of the site. In a site in English alone, no file has a code.
        `read` gives the Markdown of a file, and `generated` has the paths of the pages that we make.
        """
        self._codes, self._read, self._nav = codes, cache(read), nav
        # Both are by the path in the site.
        self._plain: dict[str, str] = {}
        self._translations: dict[str, list[_Translation]] = {}
        self.sources = cache(self._sources_in_language)
        self._paths = cache(self._paths_in_language)

        translations = {file: self._as_translation(file) for file in files}
        self._files = set(translations)
        generated = set(generated)
        # Windows hides letter case, so a path is also found by its lower-case form.
        spellings = {path.lower(): path for path in sorted(generated)}
        for file, translation in translations.items():
            if translation is None:
                path = _with_page_suffix(file)
                if path not in generated:
                    path = spellings.get(path.lower(), path)
                is_taken = path in self._files or path in self._plain
                self._plain[file if is_taken else path] = file
        spellings |= {path.lower(): path for path in self._plain}
        for translation in translations.values():
            if translation is not None:
                path = translation.path
                if path not in self._plain and path not in generated:
                    path = spellings.setdefault(path.lower(), path)
                self._translations.setdefault(path, []).append(translation)

    def _as_translation(self, file: str) -> _Translation | None:
        """Return the path and language that a file's name gives, or None if it has no language code.

        Raise an error if the file lies in a folder that the site keeps for a language.
        """
        folder = file.partition("/")[0]
        if folder in self._codes[1:]:
            raise FactorioError(
                f"the folder {folder}/ of the site is for the language '{folder}', so your own files cannot be "
                f"there. Name a translated page like guide.{folder}.md, beside guide.md.",
                file,
            )
        match = _NAME_WITH_CODE.fullmatch(_with_page_suffix(file))
        if not match or list(self._codes) == ["en"]:
            return None
        stem, written_code, suffix = match.groups()
        is_in_site = any(matching_codes(code, [written_code]) for code in self._codes)
        if is_in_site or (suffix == ".md" and is_game_language(written_code)):
            return _Translation(file, stem + suffix, written_code)
        return None

    def _translated(self, code: str) -> dict[str, str]:
        """Return the file for each path that is translated into a language."""
        chosen = {}
        for path, translations in self._translations.items():
            # With both de and de-AT in the site, guide.de-AT.md is only for the second.
            written_codes = dict.fromkeys(translation.code for translation in translations)
            offered = [written for written in written_codes if written not in self._codes or code.startswith(written)]
            best_first = matching_codes(code, offered)
            files = []
            for written in best_first:
                files += [translation.file for translation in translations if translation.code == written]
            if files:
                chosen[path] = files[0]
            if len(files) > 1 and not any(code.startswith(f"{written.lower()}-") for written in best_first):
                log.warning("%s: this is left out, because %s is also %s in '%s'.", files[1], files[0], path, code)
        return chosen

    def _sources_in_language(self, code: str) -> dict[str, str]:
        """Return the file for each path. A page falls back to the one without a language, then to the English one.

        A file of another language is left out, unless a link or the navigation names it. Then it keeps its own path.
        """
        own = self._translated(code)
        sources = (own if code == "en" else self._translated("en")) | self._plain | own
        left_out = self._files - set(sources.values()) - set(self._plain.values())
        if not left_out:
            return sources
        named = _navigation_files(self._nav)
        for file in sources.values():
            named += self._files_linked_from(file)
        while named:
            file = named.pop()
            if file in left_out:
                left_out.remove(file)
                sources[file] = file
                named += self._files_linked_from(file)
        return sources

    def _files_linked_from(self, file: str) -> list[str]:
        """Return the paths that a Markdown file links to, from the top of the docs folder."""
        markdown = self._read(file) if file.lower().endswith(".md") else ""
        return [_linked_file(file, link[2]) for link in _LINK.finditer(markdown)]

    def _paths_in_language(self, code: str) -> dict[str, str]:
        """Return the path in the site of each file that has another path there than in the docs folder."""
        pairs = (*self._plain.items(), *self.sources(code).items())
        return {file: path for path, file in pairs if file != path}

    def with_site_paths(self, markdown: str, page: str, code: str) -> str:
        """Return the Markdown of the page at a path, with each link to `notes.de.md` leading to where that file is."""
        paths = self._paths(code)

        def rewrite_link(link: re.Match[str]) -> str:
            """Return the start of a link with the path that its file has in the site."""
            path = paths.get(_linked_file(page, link[2]))
            if not path:
                return link[0]
            return link[1] + quote(posixpath.relpath(path, posixpath.dirname(page) or "."))

        return _LINK.sub(rewrite_link, markdown) if paths else markdown

    def navigation(self, nav: Any, code: str) -> Any:
        """Return a copy of `nav` as mkdocs.yml has it, with each file under its path in the site."""
        if isinstance(nav, list):
            return [self.navigation(entry, code) for entry in nav]
        if isinstance(nav, dict):
            return {title: self.navigation(entry, code) for title, entry in nav.items()}
        return self._paths(code).get(nav, nav) if isinstance(nav, str) else nav


def _with_page_suffix(file: str) -> str:
    """Return `guide.md` for `guide.MD`, which MkDocs would not take for a page."""
    return file[: -len(".md")] + ".md" if file.lower().endswith(".md") else file
