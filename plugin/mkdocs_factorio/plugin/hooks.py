"""This module has the plugin's hooks, in the order that MkDocs calls them."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from jinja2 import Environment
from mkdocs.config.base import ConfigErrors, ConfigWarnings, LegacyConfig
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.livereload import LiveReloadServer
from mkdocs.plugins import BasePlugin, CombinedEvent, event_priority
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import guard_handlers, log, printable
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.pipeline.manifest import MANIFEST
from mkdocs_factorio.pipeline.publishing import Editions
from mkdocs_factorio.plugin import (
    escaping,
    material_internals,
    mkdocs_internals,
    on_demand,
    theme_cache,
    theme_language,
    theming,
)
from mkdocs_factorio.plugin.invocation import invocation
from mkdocs_factorio.plugin.languages import SiteLanguage, build_languages
from mkdocs_factorio.plugin.links import Links
from mkdocs_factorio.plugin.page_encoding import Utf8Pages
from mkdocs_factorio.plugin.pages import WikiPages
from mkdocs_factorio.plugin.reloading import Reloader
from mkdocs_factorio.plugin.searching import SearchCollector, search_plugins
from mkdocs_factorio.plugin.shared_scripts import SharedScripts, can_share_scripts
from mkdocs_factorio.plugin.site_folder import SiteFolder, allow_long_paths, icon_writer
from mkdocs_factorio.plugin.site_size import warn_if_too_large
from mkdocs_factorio.plugin.watching import Watcher
from mkdocs_factorio.site.edition import Edition
from mkdocs_factorio.site.notes import merge_notes
from mkdocs_factorio.site.templating import CompiledTemplates
from mkdocs_factorio.speed.garbage import collect_garbage_later, collector_of_new_garbage

# After every other plugin and hook.
_LAST = -1000


class FactorioPlugin(BasePlugin[LegacyConfig]):  # type: ignore[no-untyped-call]
    """This MkDocs plugin loads the mods and adds their wiki to the site."""

    def __init__(self) -> None:
        self._reloader = Reloader()
        self._serving = False
        self._watcher: Watcher | None = None
        self._on_demand: on_demand.OnDemand | None = None
        self._compiled = CompiledTemplates()
        self._utf8_pages = Utf8Pages()
        self._site_folder: SiteFolder | None = None
        self._wiki: Edition | None = None
        self._language: SiteLanguage | None = None
        self._pages: WikiPages | None = None
        self._only_generated: list[Page] = []
        self._failure = ""

    def load_config(
        self, options: dict[str, Any], config_file_path: str | None = None
    ) -> tuple[ConfigErrors, ConfigWarnings]:
        """Keep the options unchecked. `on_config` reads them, with the code that the command line uses too."""
        self.config = LegacyConfig((), config_file_path)
        self.config.update(options)
        return [], []

    def on_startup(self, *, command: Literal["build", "gh-deploy", "serve"], dirty: bool) -> None:
        """Note whether this is `serve`. Having this hook also makes MkDocs keep the plugin between builds."""
        self._serving = command == "serve"

    @event_priority(100)
    def _read_options(self, config: MkDocsConfig) -> None:
        """Read the options and set the theme's language. This runs early, as search plugins take theirs from it."""
        guard_handlers()
        called = invocation.get()
        file = Path(config.config_file_path or "mkdocs.yml").absolute()
        layers = (dict(self.config), called.options)
        try:
            self._options = read_config(called.folder or file.parent, *layers, source=file.name)
        except FactorioError as error:
            raise PluginError(printable(str(error))) from None
        self._is_first_language = not called.further_language
        self._code = called.further_language or self._options.load.language
        if self._options.enabled:
            theme_language.set_theme_language(config, self._code, is_first=self._is_first_language)

    def _configure(self, config: MkDocsConfig) -> None:
        """Add our style sheet and scripts to the site, and for our own `build` turn off what needs a network."""
        self._has_search_plugin = bool(search_plugins(config))
        if self._options.enabled:
            theming.add_assets(config, self._options.prefix, with_search=not self._has_search_plugin)
            if invocation.get().offline:
                theming.go_offline(config)

    on_config = CombinedEvent(_read_options, _configure)

    def on_pre_build(self, *, config: MkDocsConfig) -> None:
        """Load the mods, render this build's language, and fit the configuration to that wiki.

        This runs after every plugin has had its say on addresses, and before MkDocs empties the site's folder.
        """
        self._pages, self._wiki, self._language, self._search = None, None, None, SearchCollector()
        self._only_generated = []
        if self._is_first_language:
            self._failure = ""
        if not self._options.enabled:
            return
        self._suffix = "/" if config.use_directory_urls else ".html"
        try:
            if self._is_first_language:
                self._reloader.load(self._options, self._serving, None if self._on_demand else self._suffix)
            else:
                self._reloader.render(self._code, self._suffix)
        except FactorioError as error:
            if not self._serving:
                raise PluginError(printable(str(error))) from None
            # MkDocs' server would stop answering until a build succeeds.
            log.error("%s", error)
            self._failure = str(error)
        if wikis := self._reloader.wikis:
            # After a failure they are the last ones, whose languages may be others.
            if self._is_first_language:
                self._code = wikis.codes[0]
            wiki = self._wiki = wikis.get(self._code)
            self._language = SiteLanguage(wikis, self._code, self._options.prefix, config)
            theme_language.translate_settings(config, wiki.language)
            theming.brand(config, wiki, self._options.prefix, is_ours=invocation.get().folder is not None)
            if not self._has_search_plugin:
                theming.drop_search_shim(config)
            mkdocs_internals.add_markdown_extension(config, Links(wiki, self._options.prefix, self._suffix))

    @event_priority(100)
    def _prepare_files(self, files: Files, /, *, config: MkDocsConfig) -> None:
        """Note what the site's folder holds, pick the author's files for this language, and make them UTF-8."""
        # `serve` has a folder of its own, and our `build` keeps the list itself.
        is_plain_build = not (self._serving or invocation.get().offline)
        is_listed = self._options.enabled or Path(config.site_dir, MANIFEST).exists()
        if self._is_first_language:
            self._site_folder = SiteFolder(config) if is_plain_build and is_listed else None
        if self._options.enabled:
            try:
                if self._language:
                    self._language.choose_files(files)
                self._utf8_pages.convert(files)
            except FactorioError as error:
                raise PluginError(printable(str(error))) from None

    def _add_pages(self, files: Files, /, *, config: MkDocsConfig) -> None:
        """Add a file for each generated page or, if `serve` could not load the mod, a home page to show the error."""
        if self._wiki:
            self._pages = WikiPages(self._wiki, self._options.prefix, config, files)
        elif self._failure and "index.md" not in files.src_uris and "README.md" not in files.src_uris:
            files.append(File.generated(config, "index.md", content="# The mod does not load"))

    on_files = CombinedEvent(_prepare_files, _add_pages)

    def on_nav(self, nav: Navigation, /, *, config: MkDocsConfig, files: Files) -> None:
        """Add the wiki's pages to the navigation."""
        if self._pages:
            self._pages.link_navigation(nav, self._options.navigation)
            self._nav = nav

    @event_priority(50)
    def on_page_content(self, html: str, /, *, page: Page, config: MkDocsConfig, files: Files) -> str:
        """Return a page's content: the generated body merged with the author's HTML, under any error of the load."""
        banner, wiki = on_demand.failure_notice(self._failure), self._wiki
        if self._pages is None or wiki is None:
            return banner + html
        spec = self._pages.spec_of(page, html)
        content = html
        if spec and self._on_demand and not html:
            content = self._pages.fill(page, spec, on_demand.stand_in(self._code, spec.path))
        elif spec:
            content = self._pages.fill(
                page, spec, merge_notes(wiki.take_body(spec.path, self._suffix), spec.title, html)
            )
        self._search.add(page, html, spec, wiki.language)
        if not html and isinstance(page.parent, Page):
            self._only_generated.append(page)
        return banner + content

    def _add_assets(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> None:
        """Add the wiki's styles, scripts, icons and search index to the files, and prepare the theme's environment."""
        if not (self._pages and self._wiki and self._reloader.wikis):
            return
        escaping.keep_titles_escaped(env)
        env.bytecode_cache = env.bytecode_cache or self._compiled
        if self._on_demand and self._is_first_language:
            self._on_demand.use(self._reloader.wikis, self._suffix, Path(config.site_dir, self._options.prefix))
        assets = list(self._wiki.assets(with_readme=self._pages.shows_readme))
        if not self._has_search_plugin:
            assets.append(self._search.index(files, self._options.prefix, self._wiki.to_icons))
        for asset in assets:
            # An author's file of the same name wins.
            if (path := self._options.prefix + asset.path) not in files.src_uris:
                files.append(File.generated(config, path, content=asset.content, inclusion=InclusionLevel.INCLUDED))

    @event_priority(_LAST)
    def _prepare_writing(self, env: Environment, /, *, config: MkDocsConfig, files: Files) -> None:
        """Set up long paths, the search plugins, the theme cache and the manifest, just before pages are written."""
        if self._pages:
            allow_long_paths(files)
            self._search.feed_plugins(config)
            # A page in the navigation is marked there while it is open.
            listed = {id(page) for page in self._nav.pages}
            # Under plain MkDocs, a theme is written as it is.
            shares_scripts = invocation.get().offline and can_share_scripts(config)
            scripts = SharedScripts(Path(config.site_dir), self._options.prefix) if shares_scripts else None
            cache = theme_cache.ThemeCache(env, config, scripts)
            cache.use_for(page for page in self._only_generated if id(page) not in listed)
        if self._site_folder:
            self._site_folder.list_planned(files, "" if self._is_first_language else f"{self._code}/")

    on_env = CombinedEvent(_add_assets, _prepare_writing)

    def on_post_template(self, output_content: str, /, *, template_name: str, config: MkDocsConfig) -> str:
        """Return a theme's own page, such as 404.html, with its language and with titles that stay text."""
        if self._language is None:
            return output_content
        return self._language.finish(escaping.inert_labels(output_content, config), None, template_name)

    def on_post_page(self, output: str, /, *, page: Page, config: MkDocsConfig) -> str:
        """Return a finished page with its language, with titles that stay text, and offline with no requests."""
        if self._language:
            output = self._language.finish(escaping.inert_labels(output, config), page)
        if config.repo_url and invocation.get().offline:
            return material_internals.without_repository_facts(output)
        return output

    @event_priority(_LAST)
    def on_post_build(self, *, config: MkDocsConfig) -> None:
        """Build the further languages once the first is written, and then tidy up and check the site's size."""
        if not self._is_first_language:
            return
        if self._wiki and (wikis := self._reloader.wikis) and wikis.codes[1:]:
            self._build_further_languages(config, wikis)
        self._reloader.close()
        if self._site_folder:
            self._site_folder.list_written()
        if self._serving:
            collect_garbage_later()
        elif self._wiki:
            warn_if_too_large(Path(config.site_dir), config.site_url)

    def _build_further_languages(self, config: MkDocsConfig, wikis: Editions) -> None:
        """Build the site in each further language, for which these hooks run again, and write their new icons."""
        write_new_icons = icon_writer(wikis, Path(config.site_dir, self._options.prefix))
        for page in self._only_generated:
            page.content = ""
        with collector_of_new_garbage() as collect:
            for code in build_languages(config, wikis, serving=self._serving):
                if not self._serving:
                    wikis.forget(code)
                    collect()
        write_new_icons()

    def on_build_error(self, *, error: Exception) -> None:
        """End the second process of a build that failed."""
        self._reloader.close()

    def on_serve(self, server: LiveReloadServer, /, *, config: MkDocsConfig, builder: Callable[..., None]) -> None:
        """Start watching the wiki's inputs, and have the server render pages when a browser asks for them."""
        self._watcher = Watcher(server, config, lambda: self._reloader.inputs)
        self._on_demand = on_demand.OnDemand(server.get_app() or server.serve_request)
        server.set_app(self._on_demand)

    def on_shutdown(self) -> None:
        """Stop the watcher and the second process, and remove temporary files."""
        if self._watcher:
            self._watcher.stop()
        self._utf8_pages.close()
        self._reloader.inputs.stop()
        self._reloader.close()
