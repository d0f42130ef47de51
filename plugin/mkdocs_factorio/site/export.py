"""Exports the wiki as Markdown and assets, for a site generator that runs no plugin of ours."""

import re
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from html import escape
from pathlib import PurePosixPath
from urllib.parse import quote

import yaml
from markdown_it import MarkdownIt
from markupsafe import Markup

from mkdocs_factorio.site.context import NOTES_MARK, Context
from mkdocs_factorio.site.export_links import with_plain_links
from mkdocs_factorio.site.inert import inert_block
from mkdocs_factorio.site.language_switch import language_switch
from mkdocs_factorio.site.notes import has_words, without_readme
from mkdocs_factorio.site.page import Asset, PageSpec
from mkdocs_factorio.site.theme import theme_settings
from mkdocs_factorio.site.translated_files import TranslatedFiles
from mkdocs_factorio.site.translation import translated_navigation
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.wiki import SCRIPT, SEARCH_SCRIPT, STYLE_SHEET, Wiki
from mkdocs_factorio.text.locales import own_name
from mkdocs_factorio.text_files import decode_text

_FRONT_MATTER = re.compile(r"---[ \t]*\n(.*?\n)(?:---|\.\.\.)[ \t]*\n", re.DOTALL)
_TITLE = re.compile(r"^# ", re.MULTILINE)
_HEADING = re.compile(r"<h1>(.*?)(?:\{[^{}]*\}\s*)?</h1>", re.DOTALL)


def _to_yaml(data: Mapping[str, object]) -> str:
    """Return the data as YAML, in its own order and with no line wrapped."""
    return yaml.safe_dump(dict(data), allow_unicode=True, sort_keys=False, width=1_000_000)


def _split_front_matter(markdown: str) -> tuple[dict[str, object], str]:
    """Return a page's front matter and the text after it. Front matter that is no YAML mapping counts as text."""
    match = _FRONT_MATTER.match(markdown)
    if match is None:
        return {}, markdown
    try:
        meta = yaml.safe_load(match[1])
    except yaml.YAMLError:
        return {}, markdown
    return (meta, markdown[match.end() :]) if isinstance(meta, dict) else ({}, markdown)


def _with_title(markdown: str) -> str:
    """Return an author's page with a title in its front matter, if its heading holds HTML of ours.

    A theme unescapes a title that it takes from the heading, but not one from the front matter.
    """
    meta, text = _split_front_matter(markdown)
    heading = _HEADING.search(MarkdownIt("commonmark").render(text))
    if "title" in meta or heading is None or 'class="fx' not in heading[1]:
        return markdown
    title = inert_block(escape(Markup(heading[1]).striptags()))
    return f"---\n{_to_yaml(meta | {'title': title})}---\n{text}"


def _generated_markdown(page: PageSpec, body: str, urls: Urls, written: str) -> str:
    """Return the Markdown file of a generated page: its HTML `body` around the author's `written` notes."""
    own_meta, notes = _split_front_matter(written)
    meta: dict[str, object] = {"title": inert_block(escape(page.title)), "hide": ["toc"]}
    if not page.search:
        meta["search"] = {"exclude": True}
    before, mark, after = without_readme(body, notes).partition(NOTES_MARK)
    if mark and notes.strip():
        # The author's Markdown has to stand outside the page's one outer element.
        blocks = [
            inert_block(f"{before}</div>"),
            _TITLE.sub("## ", notes.strip(), 1),
            inert_block(f'<div class="fx">{after}'),
        ]
    else:
        blocks = [inert_block(before + after), notes.strip()]
    style, script = urls.asset(STYLE_SHEET), urls.asset(SCRIPT)
    blocks = [
        f'<div><link rel="stylesheet" href="{style}"></div>',
        *blocks,
        f'<div><script src="{script}"></script></div>',
    ]
    return f"---\n{_to_yaml(meta | own_meta)}---\n\n" + "\n\n".join(filter(None, blocks)) + "\n"


class Export:
    """This makes the files of an exported site. Each further language is a folder, and a section of the navigation."""

    def __init__(self, codes: Sequence[str], prefix: str, written: Mapping[str, bytes]) -> None:
        """Prepare an export in the languages of `codes`. `written` is the author's docs folder, by path."""
        self._prefix, self._written = prefix, written
        self._folders = {code: f"{code}/" if position else "" for position, code in enumerate(codes)}
        self._translated = TranslatedFiles((), codes)
        self._decoded: dict[str, str] = {}
        self._shows_readme: dict[str, bool] = {}

    def files(self, wikis: Iterable[Wiki], site: Mapping[str, object]) -> Iterator[Asset]:
        """Yield every file of the export, ending with its mkdocs.yml.

        `wikis` are in the order of the codes. `site` is what to carry over from the author's mkdocs.yml.
        """
        remaining_wikis = iter(wikis)
        first = next(remaining_wikis)
        generated = [f"{self._prefix}{page.path}.md" for page in first.pages]
        codes = list(self._folders)
        self._translated = TranslatedFiles(self._written, codes, self._read_markdown, generated, site.get("nav"))
        nav = yield from self._language_files(first, site.get("nav"))
        for wiki in remaining_wikis:
            code = wiki.context.language.code
            listed = yield from self._language_files(wiki, site.get("nav"))
            nav.append({own_name(code): _navigation_under(f"{code}/", listed)})
        # Last, as a page in any language may be the first to show an icon.
        yield from self._assets(first, self._prefix)
        style_sheets = [self._prefix + STYLE_SHEET]
        if isinstance(extra_css := site.get("extra_css"), list):
            style_sheets += extra_css
        settings = {
            "site_name": escape(first.context.subject),
            "theme": theme_settings(first.context.language),
            **site,
            "docs_dir": ".",
            "extra_css": style_sheets,
            "nav": nav,
        }
        yield Asset("mkdocs.yml", _to_yaml(settings).encode(errors="replace"))

    def _read_markdown(self, file: str) -> str:
        """Return the text of one of the author's files, which is decoded only once."""
        if file not in self._decoded:
            self._decoded[file] = decode_text(self._written[file], file)
        return self._decoded[file]

    def _assets(self, wiki: Wiki, folder: str) -> Iterator[Asset]:
        """Return the icons, styles and scripts of a wiki, under `folder`. The search index is left out."""
        assets = wiki.assets(with_readme=self._shows_readme[wiki.context.language.code])
        return (Asset(folder + asset.path, asset.content) for asset in assets if asset.path != SEARCH_SCRIPT)

    def _language_files(self, wiki: Wiki, authors_nav: object) -> Generator[Asset, None, list[object]]:
        """Yield the pages and other files of one language, and return its navigation."""
        context, prefix = wiki.context, self._prefix
        code = context.language.code
        folder = self._folders[code]
        authors_pages = {}
        for path, source in self._translated.sources(code).items():
            if path.endswith(".md"):
                urls = Urls("../" * path.count("/") + prefix, ".md", context.to_icons)
                markdown = self._translated.with_site_paths(self._read_markdown(source), path, code)
                authors_pages[path] = with_plain_links(context, markdown, source, urls)
            else:
                yield Asset(folder + path, self._written[source])

        home = f"{prefix}index.md"
        if f"{prefix}README.md" in authors_pages:
            authors_pages.setdefault(home, authors_pages.pop(f"{prefix}README.md"))
        has_own_home = _TITLE.search(authors_pages.get(home, "")) is not None
        _, home_text = _split_front_matter(authors_pages.get(home, ""))
        self._shows_readme[code] = not has_words(home_text)

        # An author's file at the path of a generated page becomes that page's notes.
        for page in wiki.pages:
            path = f"{prefix}{page.path}.md"
            if path != home or not has_own_home:
                body, urls = wiki.take_body(page.path, ".md"), Urls.of_page(page.path, ".md")
                markdown = _generated_markdown(page, body, urls, authors_pages.pop(path, ""))
                yield self._page_file(context, path, markdown, is_everywhere=True)
        for path, markdown in authors_pages.items():
            yield self._page_file(context, path, _with_title(markdown), is_everywhere=path == home)
        if folder:
            yield from self._assets(wiki, folder + prefix)
        return self._navigation(wiki, authors_nav, authors_pages)

    def _navigation(self, wiki: Wiki, authors_nav: object, authors_pages: Iterable[str]) -> list[object]:
        """Return the navigation of one language: the author's or else a default one, and the hubs that it lacks."""
        language = wiki.context.language
        hubs = [f"{self._prefix}{page.path}.md" for page in wiki.pages if not page.hub]
        listed = translated_navigation(self._translated.navigation(authors_nav, language.code), language)
        if not listed:
            guides = [path for path in authors_pages if path not in hubs]
            guides.sort(key=lambda path: PurePosixPath(path).stem != "index")
            listed = [*guides, *hubs] if self._prefix else [hubs[0], *guides, *hubs[1:]]
        if not isinstance(listed, list):
            return [*hubs]
        listed_as_text = _to_yaml({"nav": listed})
        return [*listed, *(hub for hub in hubs if f" {hub}\n" not in listed_as_text)]

    def _page_file(self, context: Context, path: str, markdown: str, is_everywhere: bool) -> Asset:
        """Return a page as a file in its language's folder, with a language switch if the site has several.

        The switch leads to the home page of a language that lacks this page. `is_everywhere` says that none does.
        """
        exported_path = self._folders[context.language.code] + path
        if len(self._folders) > 1:
            to_top = "../" * exported_path.count("/")
            addresses = {}
            for code, folder in self._folders.items():
                is_there = is_everywhere or path in self._translated.sources(code)
                addresses[code] = to_top + quote(folder + (path if is_there else f"{self._prefix}index.md"))
            front_matter = _FRONT_MATTER.match(markdown)
            start = front_matter.end() if front_matter else 0
            switch = inert_block(language_switch(context, addresses).strip())
            markdown = f"{markdown[:start]}\n{switch}\n\n{markdown[start:]}"
            # The theme has one language for the whole site.
            markdown = markdown.replace('<div class="fx"', f'<div lang="{context.language.code}" class="fx"')
        return Asset(exported_path, markdown.encode(errors="replace"))


def _navigation_under(folder: str, nav: object) -> object:
    """Return a copy of a navigation with `folder` put before the path of each page."""
    if isinstance(nav, list):
        return [_navigation_under(folder, entry) for entry in nav]
    if isinstance(nav, dict):
        return {title: _navigation_under(folder, entry) for title, entry in nav.items()}
    return folder + nav if isinstance(nav, str) and nav.endswith(".md") and "://" not in nav else nav
