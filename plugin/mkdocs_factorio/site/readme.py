"""Turns a README into HTML that is safe to publish, and that asks nothing of another site."""

import re
from collections import Counter
from functools import cache
from html import escape
from html.parser import HTMLParser
from urllib.parse import parse_qs, unquote, urlsplit
from xml.etree.ElementTree import Element, TreeBuilder, tostring

import nh3
from markdown_it import MarkdownIt
from markupsafe import Markup

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.messages import log
from mkdocs_factorio.mods.readme import Readme
from mkdocs_factorio.site.mod_pictures import Picture, checked_picture
from mkdocs_factorio.site.page import Asset
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text_files import decode_text

_MOST_LETTERS = 200_000
_MOST_PICTURE_BYTES = 50 * 2**20
_MOST_PICTURES = 200
_DEEPEST = 40
# A longer README shows about this many letters, and folds the rest. A picture counts as some.
_OPENING_LETTERS = 700
_PICTURE_LETTERS = 350
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6")
_EMPTY_TAGS = ("br", "hr", "img")
_TAGS = {
    *(*_HEADINGS, *_EMPTY_TAGS, "a", "b", "blockquote", "code", "dd", "del", "details", "div", "dl", "dt", "em", "i"),
    *("ins", "kbd", "li", "ol", "p", "pre", "s", "span", "strong", "sub", "summary", "sup", "ul"),
    *("table", "tbody", "td", "tfoot", "th", "thead", "tr"),
}
_WRITTEN_ATTRIBUTES = {
    "*": {"align"},
    "a": {"href", "name"},
    "details": {"open"},
    "img": {"src", "alt", "width", "height"},
    "ol": {"start"},
    **{cell: {"colspan", "rowspan"} for cell in ("td", "th")},
}
_OUR_ATTRIBUTES = _WRITTEN_ATTRIBUTES | {"*": {"align", "id", "class", "tabindex", "loading"}}
_SCHEMES = {"http", "https", "mailto"}
# An address of a file in a repository, up to the branch. The mod portal needs these in place of relative ones.
_IN_REPOSITORY = re.compile(
    r"https?://(?:raw\.githubusercontent\.com/[^/]+/[^/]+|[^/]+/[^/]+/[^/]+/(?:-/)?(?:raw|blob)(?:/branch)?)"
    r"(?:/refs/(?:heads|tags))?/[^/]+(/[^?#]+)"
)
_ALERT = re.compile(r"\s*\[!(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]")
_FRONT_MATTER = re.compile(r"\A---[ \t]*\n(?:[\w-]+:.*\n)(?:.*\n){0,50}?---[ \t]*\n")


class _ElementParser(HTMLParser):
    """This parses sanitised HTML, in which every element is closed, into `root`. Very deep nesting is flattened."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self._builder, self._depth = TreeBuilder(), 0
        self._builder.start("div", {})
        self.feed(html)
        self.close()
        self._builder.end("div")
        self.root = self._builder.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        """Open an element in the tree, unless it is nested too deeply. One such as `br` is closed at once."""
        self._depth += 1
        if self._depth <= _DEEPEST:
            self._builder.start(tag, {name: value or "" for name, value in attrs})
        if tag in _EMPTY_TAGS:
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        """Close the element that `handle_starttag` opened, if it opened one."""
        if 0 < self._depth <= _DEEPEST:
            self._builder.end(tag)
        self._depth -= 1

    def handle_data(self, data: str) -> None:
        self._builder.data(data)


def _unsafe_html(readme: Readme, language: Language) -> str:
    """Return a README as HTML that is not yet sanitised. One that cannot be decoded gives a warning and no HTML."""
    file = str(readme.files.location / readme.path)
    try:
        text = decode_text(readme.content, file, language.code, mendable=False)[:_MOST_LETTERS]
    except FactorioError as error:
        log.warning("%s It is left off the home page.", error)
        return ""
    if not readme.is_markdown:
        paragraphs = (escape(block.strip()).replace("\n", "<br>") for block in re.split(r"\n\s*\n", text))
        return "".join(f"<p>{paragraph}</p>" for paragraph in paragraphs if paragraph)
    markdown = MarkdownIt("gfm-like")
    # As on GitHub, a file's name such as control.lua or README.md is no address.
    markdown.linkify.set({"fuzzy_link": False})  # type: ignore[union-attr]
    return str(markdown.render(_FRONT_MATTER.sub("", text)))


def _text(element: Element) -> str:
    """Return all the text inside an element, with each run of white space as one space."""
    return " ".join("".join(element.itertext()).split())


def _host(address: str) -> str:
    """Return the host of an address without `www.`, or an empty string if it is relative or malformed."""
    try:
        return (urlsplit(address).hostname or "").removeprefix("www.")
    except ValueError:
        return ""


def _badge_label(address: str) -> str:
    """Return the `label` in the query of a badge's address, or an empty string."""
    return parse_qs(address.partition("?")[2]).get("label", [""])[0]


def _turn_into(element: Element, tag: str, text: str = "", attributes: dict[str, str] | None = None) -> None:
    """Replace the tag, the text and the attributes of an element, in place."""
    element.tag, element.text, element.attrib = tag, text, attributes or {}


def _size_in_letters(element: Element) -> int:
    """Return about how much room an element takes, in letters. A picture counts as some."""
    return len(_text(element)) + _PICTURE_LETTERS * len(list(element.iter("img")))


def _bare_letters(text: str) -> str:
    """Return only the letters and digits of a text, in lower case, for a loose comparison."""
    return re.sub(r"\W", "", text).casefold()


def _headings(root: Element) -> list[Element]:
    return [element for element in root.iter() if element.tag in _HEADINGS]


def _add_heading_anchors(root: Element) -> set[str]:
    """Give the headings the ids that GitHub would, behind `readme-`, and return those ids."""
    anchors: set[str] = set()
    times_seen: Counter[str] = Counter()
    for heading in _headings(root):
        slug = re.sub(r"[^\w -]", "", _text(heading).lower()).replace(" ", "-")
        anchor = f"readme-{slug}-{times_seen[slug]}" if times_seen[slug] else f"readme-{slug}"
        times_seen[slug] += 1
        anchors.add(anchor)
        heading.set("id", anchor)
    return anchors


def _add_link_anchors(root: Element, anchors: set[str]) -> None:
    """Turn the `name` of each link into an id, unless that is taken, and add it to `anchors`."""
    for link in root.iter("a"):
        name = link.attrib.pop("name", "").lower()
        if name and f"readme-{name}" not in anchors:
            anchors.add(f"readme-{name}")
            link.set("id", f"readme-{name}")


def _rank_headings(root: Element, title: str) -> None:
    """Renumber the headings so that they stand below the page's title, with no level skipped.

    An empty heading becomes a plain block. So does a first one that repeats `title`, which keeps only its pictures.
    """
    open_levels: list[str] = []
    for index, heading in enumerate(_headings(root)):
        words = _text(heading)
        if not words:
            heading.tag = "div"
        elif index == 0 and _bare_letters(words) == _bare_letters(title):
            heading.tag, heading.text = "div", ""
            heading[:] = [child for child in heading if list(child.iter("img"))]
            for child in heading:
                child.tail = ""
        else:
            open_levels = [tag for tag in open_levels if tag < heading.tag]
            open_levels.append(heading.tag)
            heading.tag = _HEADINGS[min(len(open_levels), len(_HEADINGS) - 1)]


def _resolve_links(root: Element, anchors: set[str]) -> None:
    """Keep the links to other sites and to these anchors. Any other would lead nowhere, so only its words stay."""
    for link in root.iter("a"):
        address = link.attrib.pop("href", "").strip()
        anchor = f"readme-{unquote(address[1:]).lower()}"
        if address.startswith("#") and anchor in anchors:
            link.set("href", f"#{anchor}")
        elif address.lower().startswith(("http://", "https://", "mailto:")):
            link.set("href", address)
        else:
            link.tag = "span"


def _adapt_blocks(root: Element) -> None:
    """Let code and tables scroll sideways, and remove the markers of GitHub's alerts, such as `[!NOTE]`."""
    for element in root.iter():
        if element.tag in ("pre", "table"):
            # A keyboard must be able to scroll them too.
            element.attrib |= {"tabindex": "0", "class": "fx-wide"}
        elif element.tag == "p" and element.text and (alert := _ALERT.match(element.text)):
            element.text = element.text[alert.end() :]


def _split_after_opening(root: Element) -> list[str]:
    """Return the HTML of the opening and of the rest, leaving out an empty part.

    The cut lies between two blocks, and never just after a heading.
    """
    blocks = list(root)
    sizes = [_size_in_letters(block) + len((block.tail or "").strip()) for block in blocks]
    if not any(sizes) and not (root.text or "").strip():
        return []
    cut, shown, total = len(blocks), 0, sum(sizes)
    for index, block in enumerate(blocks):
        would_overflow = shown > 0 and shown + sizes[index] > 3 * _OPENING_LETTERS
        is_full = shown >= _OPENING_LETTERS or would_overflow
        if is_full and total - shown > _OPENING_LETTERS and block.tag not in ("ul", "ol", "pre", "table"):
            cut = index
            break
        shown += sizes[index]
    while 1 < cut < len(blocks) and blocks[cut - 1].tag in (*_HEADINGS, "hr"):
        cut -= 1
    html = [tostring(block, "unicode", method="html") for block in blocks]
    opening, rest = escape(root.text or "") + "".join(html[:cut]), "".join(html[cut:])
    return [part for part in (opening, rest) if part]


class ReadmeHtml:
    """A README in two parts, its opening and the rest, with the pictures that they show."""

    def __init__(self, readme: Readme, language: Language, title: str) -> None:
        """Convert and sanitise a README. A first heading that repeats `title` is dropped."""
        self._readme, self._language = readme, language
        self._assets: dict[str, Asset] = {}
        self._bytes_left = _MOST_PICTURE_BYTES
        self._picture = cache(self._load_picture)
        written = nh3.clean(
            _unsafe_html(readme, language),
            tags=_TAGS,
            attributes=_WRITTEN_ATTRIBUTES,
            url_schemes=_SCHEMES,
            link_rel=None,
        )
        root = _ElementParser(written).root
        anchors = _add_heading_anchors(root)
        _rank_headings(root, title)
        _add_link_anchors(root, anchors)
        _resolve_links(root, anchors)
        _adapt_blocks(root)
        self._rewrite_images(root, None)
        self._parts = _split_after_opening(root)

    @property
    def assets(self) -> list[Asset]:
        """Return the pictures that the README shows, as files of the site."""
        return list(self._assets.values())

    def parts(self, urls: Urls) -> list[Markup]:
        """Return the HTML of the opening and, if there is more, of the rest.

        It is sanitised once more, so that safety does not rest on what was done to it since.
        """

        def filter_attribute(tag: str, name: str, value: str) -> str | None:
            """Return an attribute's value. A `src` is kept only for a picture of ours, as its URL."""
            if name != "src":
                return value
            return urls.asset(value) if value in self._assets else None

        cleaner = nh3.Cleaner(
            tags=_TAGS,
            attributes=_OUR_ATTRIBUTES,
            attribute_filter=filter_attribute,
            url_schemes=_SCHEMES,
            link_rel="nofollow",
        )
        return [Markup(cleaner.clean(part)) for part in self._parts]

    def _load_picture(self, address: str) -> Picture | None:
        """Return the mod's own picture at an address, and add it to the assets.

        Return None for a picture of another site, for one that cannot be used, and once the limits are reached.
        """
        in_repository = _IN_REPOSITORY.match(address)
        # Every mod has a thumbnail, so that one may well be another mod's.
        if in_repository and in_repository[1].lower() != "/thumbnail.png":
            address = in_repository[1]
        elif _host(address):
            return None
        if self._picture.cache_info().currsize >= _MOST_PICTURES:
            return None
        picture = checked_picture(self._readme.read_beside(unquote(re.split("[?#]", address)[0])))
        if picture is None and not in_repository:
            log.info("%s: '%s' is no PNG, JPEG, GIF or WebP of the mod up to 10 MiB.", self._readme.path, address)
        if picture and picture.asset.path not in self._assets:
            if len(picture.asset.content) > self._bytes_left:
                return None
            self._bytes_left -= len(picture.asset.content)
            self._assets[picture.asset.path] = picture.asset
        return picture

    def _rewrite_images(self, parent: Element, link: Element | None) -> None:
        """Rewrite every `img` inside an element. `link` is the link around that element, if any."""
        for element in parent:
            if element.tag == "img":
                self._rewrite_image(element, link)
            else:
                self._rewrite_images(element, element if element.tag == "a" else link)

    def _rewrite_image(self, image: Element, link: Element | None) -> None:
        """Point an `img` at our copy of its picture, or else replace it with words.

        A picture from another site becomes a link to it, and a badge the words of the link around it.
        """
        address, words = image.get("src", "").strip(), image.get("alt", "").strip()
        link_address = "" if link is None else link.get("href", "")
        target = _host(link_address) or link_address
        if address and (picture := self._picture(address)):
            if not (image.get("width") or image.get("height")):
                image.attrib |= {"width": str(picture.width), "height": str(picture.height)}
            image.attrib |= {"src": picture.asset.path, "alt": words or target, "loading": "lazy"}
        elif link is not None:
            _turn_into(image, "span", words or _badge_label(address) or target)
            link.set("class", "fx-outside")
        elif host := _host(address):
            gettext = self._language.gettext
            words = words or (gettext("Video") if address.lower().endswith((".mp4", ".webm")) else gettext("Picture"))
            words = gettext("%(picture)s (%(site)s)", picture=words, site=host)
            _turn_into(image, "a", words, {"href": re.sub("^//", "https://", address), "class": "fx-outside"})
        else:
            _turn_into(image, "span", words)
