"""This module makes a project's wiki in each of its languages."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

from mkdocs_factorio.analysis.checks import Finding
from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.model.locale.files import translated_languages
from mkdocs_factorio.pipeline.comparing import base_game_changes, diff_against
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.pipeline.unexplained import unexplained_warning
from mkdocs_factorio.site.context import Comparisons
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.wiki import Wiki
from mkdocs_factorio.text.catalogue import load_language, warn_of_misnamed_catalogues
from mkdocs_factorio.text.language import Language


def site_languages(project: Project) -> dict[str, Language]:
    """Return the site's languages by code, starting with the one at the top of the site."""
    config = project.config
    codes = [config.load.language]
    for code in config.languages:
        codes += translated_languages(project.mod_set) if code == "all" else [code]
    codes = list(dict.fromkeys(codes))
    folder = config.prefix.partition("/")[0]
    if folder in codes[1:]:
        raise FactorioError(f"`prefix` cannot start with {folder}/, which is the folder of the language '{folder}'.")
    if config.translations:
        warn_of_misnamed_catalogues(config.translations, codes)
    return {code: load_language(code, config.translations) for code in codes}


class Editions(ABC):
    """This holds a project's wiki in each language."""

    # The language at the top of the site comes first.
    codes: list[str]

    @abstractmethod
    def get(self, code: str) -> Edition:
        """Return the wiki in this language, which is made when it is first asked for."""

    @abstractmethod
    def forget(self, code: str) -> None:
        """Free the wiki of a further language, once it is written. That of the first language stays."""

    @property
    def first(self) -> Edition:
        """Return the wiki in the language at the top of the site."""
        return self.get(self.codes[0])

    def folder(self, code: str) -> str:
        """Return the folder of a language's site, such as `de/`, or "" for the language at the top."""
        return "" if code == self.codes[0] else f"{code}/"


class Wikis(Editions):
    """This holds the wiki of each language, made from one analysis. Pages are rendered when they are asked for."""

    def __init__(
        self,
        project: Project,
        languages: dict[str, Language],
        comparisons: Comparisons,
        findings: Sequence[Finding] | None = None,
    ) -> None:
        self.codes = list(languages)
        self._comparisons = comparisons
        self._project, self._languages, self._findings = project, languages, findings
        self._made: dict[str, Wiki] = {}
        self._warned = set(project.analysis.game.names.warnings)
        self.get(self.codes[0])

    @property
    def first(self) -> Wiki:
        """Return the wiki in the language at the top of the site."""
        return self.get(self.codes[0])

    def get(self, code: str) -> Wiki:
        """Return the wiki in this language. The first call makes it, and warns of faults in its locale files."""
        if code not in self._made:
            project, prefix = self._project, self._project.config.prefix
            first = self.first.context if self.folder(code) else None
            wiki = self._made[code] = Wiki(
                project.analysis,
                project.config.site,
                comparisons=self._comparisons,
                findings=self._findings,
                api=project.api,
                language=self._languages[code],
                first=first,
                to_icons="../" * (prefix.count("/") + 1) + prefix if first else "",
            )
            self._log_locale_warnings(wiki)
        return self._made[code]

    def _log_locale_warnings(self, wiki: Wiki) -> None:
        """Log the warnings about this wiki's locale files that no other language has logged yet."""
        names = wiki.context.game.names
        for warning in names.warnings:
            if warning in self._warned:
                continue
            self._warned.add(warning)
            # A language that has a catalogue is no slip of the pen.
            is_meant = warning == names.absence and wiki.context.language.has_catalogue
            log.log(logging.INFO if is_meant else logging.WARNING, "%s", warning)

    def forget(self, code: str) -> None:
        """Free the wiki of a further language. That of the first language stays."""
        if self.folder(code):
            self._made.pop(code, None)


def make_wikis(project: Project, on_compared: Callable[[Comparisons], None] = lambda _comparisons: None) -> Wikis:
    """Load and compare a project, log its warnings, and return its wikis with no page rendered yet.

    `on_compared` gets the comparisons as soon as they are ready, so that another process can make the same wikis.
    """
    config = project.config
    # A fault in a catalogue shows before the wait for the mods.
    languages = site_languages(project)
    preview = diff_against(project, config.against) if config.against else None
    project.warn()
    if warning := unexplained_warning(project.analysis):
        log.warning("%s", warning)
    without_catalogue = [code for code, language in languages.items() if code != "en" and not language.has_catalogue]
    if without_catalogue:
        log.info(
            "There is no catalogue for %s: names are the mods' own, but headings stay English. "
            "`mkdocs-factorio catalogue %s` starts one.",
            ", ".join(without_catalogue),
            without_catalogue[0],
        )
    comparisons = Comparisons(preview, base_game_changes(project))
    on_compared(comparisons)
    return Wikis(project, languages, comparisons, project.findings if config.site.checks_page else None)
