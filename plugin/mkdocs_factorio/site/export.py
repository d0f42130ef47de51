"""The wiki as Markdown and assets, for a site generator that runs no plugin of ours."""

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


def _yaml(data: Mapping[str, object]) -> str:
    return yaml.safe_dump(dict(data), allow_unicode=True, sort_keys=False, width=1_000_000)


def _split(markdown: str) -> tuple[dict[str, object], str]:
    match = _FRONT_MATTER.match(markdown)
    try:
        meta = yaml.safe_load(match[1]) if match else None
    except yaml.YAMLError:
        meta = None
    return (meta, markdown[match.end() :]) if match and isinstance(meta, dict) else ({}, markdown)


def _with_title(markdown: str) -> str:
    """A theme unescapes a title that it takes from the heading, but not one from the front matter."""
    meta, text = _split(markdown)
    heading = _HEADING.search(MarkdownIt("commonmark").render(text))
    if "title" in meta or heading is None or 'class="fx' not in heading[1]:
        return markdown
    return f"---\n{_yaml(meta | {'title': inert_block(escape(Markup(heading[1]).striptags()))})}---\n{text}"


def _page(page: PageSpec, body: str, urls: Urls, written: str) -> str:
    own_meta, notes = _split(written)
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
    return f"---\n{_yaml(meta | own_meta)}---\n\n" + "\n\n".join(filter(None, blocks)) + "\n"


class Export:
    """The files of one exported site. Each further language is a folder of it, and a section of its navigation."""

    def __init__(self, codes: Sequence[str], prefix: str, written: Mapping[str, bytes]) -> None:
        """`written` is the author's docs folder by path."""
        self._prefix, self._written = prefix, written
        self._folders = {code: f"{code}/" if position else "" for position, code in enumerate(codes)}
        self._translated = TranslatedFiles((), codes)
        self._decoded: dict[str, str] = {}
        self._shows_readme: dict[str, bool] = {}

    def files(self, wikis: Iterable[Wiki], site: Mapping[str, object]) -> Iterator[Asset]:
        """`wikis` are in the order of the codes. `site` is what to carry over from the author's mkdocs.yml."""
        further = iter(wikis)
        first = next(further)
        generated = [f"{self._prefix}{page.path}.md" for page in first.pages]
        codes = list(self._folders)
        self._translated = TranslatedFiles(self._written, codes, self._markdown, generated, site.get("nav"))
        nav = yield from self._language(first, site.get("nav"))
        for wiki in further:
            code = wiki.context.language.code
            listed = yield from self._language(wiki, site.get("nav"))
            nav.append({own_name(code): _under(f"{code}/", listed)})
        # Last, as a page in any language may be the first to show an icon.
        yield from self._assets(first, self._prefix)
        language, extra_css = first.context.language, site.get("extra_css")
        settings = {"site_name": escape(first.context.subject), "theme": theme_settings(language), **site} | {
            "docs_dir": ".",
            "extra_css": [self._prefix + STYLE_SHEET, *(extra_css if isinstance(extra_css, list) else ())],
            "nav": nav,
        }
        yield Asset("mkdocs.yml", _yaml(settings).encode(errors="replace"))

    def _markdown(self, file: str) -> str:
        if file not in self._decoded:
            self._decoded[file] = decode_text(self._written[file], file)
        return self._decoded[file]

    def _assets(self, wiki: Wiki, folder: str) -> Iterator[Asset]:
        assets = wiki.assets(with_readme=self._shows_readme[wiki.context.language.code])
        return (Asset(folder + asset.path, asset.content) for asset in assets if asset.path != SEARCH_SCRIPT)

    def _language(self, wiki: Wiki, authors_nav: object) -> Generator[Asset, None, list[object]]:
        """Yields its files, and returns its navigation."""
        context, prefix = wiki.context, self._prefix
        folder, texts = self._folders[context.language.code], {}
        for path, source in self._translated.sources(context.language.code).items():
            if path.endswith(".md"):
                urls = Urls("../" * path.count("/") + prefix, ".md", context.to_icons)
                markdown = self._translated.with_site_paths(self._markdown(source), path, context.language.code)
                texts[path] = with_plain_links(context, markdown, source, urls)
            else:
                yield Asset(folder + path, self._written[source])
        home = f"{prefix}index.md"
        if f"{prefix}README.md" in texts:
            texts.setdefault(home, texts.pop(f"{prefix}README.md"))
        own_home = _TITLE.search(texts.get(home, "")) is not None
        self._shows_readme[context.language.code] = not has_words(_split(texts.get(home, ""))[1])
        for page in wiki.pages:
            path = f"{prefix}{page.path}.md"
            if path != home or not own_home:
                markdown = _page(
                    page, wiki.take_body(page.path, ".md"), Urls.of_page(page.path, ".md"), texts.pop(path, "")
                )
                yield self._file(context, path, markdown, is_everywhere=True)
        yield from (self._file(context, path, _with_title(text), path == home) for path, text in texts.items())
        if folder:
            yield from self._assets(wiki, folder + prefix)

        hubs = [f"{prefix}{page.path}.md" for page in wiki.pages if not page.hub]
        guides = sorted(
            (path for path in texts if path not in hubs), key=lambda path: PurePosixPath(path).stem != "index"
        )
        listed = self._translated.navigation(authors_nav, context.language.code)
        listed = translated_navigation(listed, context.language)
        listed = listed or ([*guides, *hubs] if prefix else [hubs[0], *guides, *hubs[1:]])
        mentioned = _yaml({"nav": listed})
        unlisted = [hub for hub in hubs if f" {hub}\n" not in mentioned]
        return [*listed, *unlisted] if isinstance(listed, list) else [*hubs]

    def _file(self, context: Context, path: str, markdown: str, is_everywhere: bool) -> Asset:
        """With the switch, which leads to the home page of a language that does not have this page."""
        own = self._folders[context.language.code] + path
        if len(self._folders) > 1:
            top, addresses = "../" * own.count("/"), {}
            for code, folder in self._folders.items():
                is_there = is_everywhere or path in self._translated.sources(code)
                addresses[code] = top + quote(folder + (path if is_there else f"{self._prefix}index.md"))
            start = match.end() if (match := _FRONT_MATTER.match(markdown)) else 0
            switch = inert_block(language_switch(context, addresses).strip())
            markdown = f"{markdown[:start]}\n{switch}\n\n{markdown[start:]}"
            # The theme has one language for the whole site.
            markdown = markdown.replace('<div class="fx"', f'<div lang="{context.language.code}" class="fx"')
        return Asset(own, markdown.encode(errors="replace"))


def _under(folder: str, nav: object) -> object:
    """A copy of a navigation whose pages are in that folder."""
    if isinstance(nav, list):
        return [_under(folder, entry) for entry in nav]
    if isinstance(nav, dict):
        return {title: _under(folder, entry) for title, entry in nav.items()}
    return folder + nav if isinstance(nav, str) and nav.endswith(".md") and "://" not in nav else nav
