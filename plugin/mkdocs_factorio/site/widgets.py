"""This module makes the icons, links and slots that every page is built from."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from heapq import nsmallest
from itertools import groupby
from typing import NamedTuple, TypeVar

from jinja2 import Environment
from markupsafe import Markup, escape

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Amounts, Ingredient, Machine, Phrase, Product, Prototype, Ref
from mkdocs_factorio.site.directory import Directory
from mkdocs_factorio.site.html_text import HtmlText
from mkdocs_factorio.site.icons.icon_set import IconSet
from mkdocs_factorio.site.rich_html import rich_html
from mkdocs_factorio.site.templating import template_errors
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.language import Language
from mkdocs_factorio.text.lists import Few, cut_short
from mkdocs_factorio.text.wording import chance_words, temperature_words

_MOST_IN_ONE_COLUMN = 6
_MOST_NAMED = 5
_MOST_SLOTS = 14
# Limits for what may be repeated on thousands of pages.
_MOST_ENTRIES = 30
_MOST_TILES = 16
_MOST_ICONS = 40
_MOST_AMOUNTS = 80
_Listed = TypeVar("_Listed")
_CODE = re.compile(r"`([^`]+)`")


class Look(NamedTuple):
    """A look holds the pieces with which a page shows one prototype. The strings are ready for HTML."""

    title: str
    # Empty when it has no page.
    href: str
    # The URL of the icon, and an <img> element for it.
    image: str
    icon: str
    # The title, and the internal name where the title is not enough.
    label: str


def table_row(*cells: str) -> str:
    """Return a table row for cells that are HTML already. A template would take seconds for all rows of a wiki."""
    return f"<tr><td>{'</td><td>'.join(cells)}</td></tr>"


def _linked(look: Look, css_class: str, content: str, attributes: str = "") -> str:
    """Return HTML `content` inside a link to the prototype's page, or inside a span if it has no page."""
    if look.href:
        return f'<a class="{css_class}" href="{look.href}"{attributes}>{content}</a>'
    return f'<span class="{css_class}"{attributes}>{content}</span>'


def _short_temperature(language: Language, entry: Ingredient | Product) -> str:
    """Return a fluid's temperature for the corner of a slot, such as `500°` or `≥165°`, or "" if it has none."""
    short_number = language.short_number
    if isinstance(entry, Product):
        return "" if entry.temperature is None else f"{short_number(entry.temperature)}°"
    low, high = entry.minimum_temperature, entry.maximum_temperature
    if low is not None:
        return f"{short_number(low)}°" if low == high else f"≥{short_number(low)}°"
    return "" if high is None else f"≤{short_number(high)}°"


class Widgets(HtmlText):
    """Widgets make small pieces of HTML for the pages at one depth, which share their relative links.

    Templates know them as `ui`.
    """

    def __init__(
        self, game: Game, directory: Directory, icons: IconSet, urls: Urls, language: Language, templates: Environment
    ) -> None:
        super().__init__(language)
        self.urls = urls
        self._game = game
        self._directory = directory
        self._icons = icons
        self._templates = templates
        # The same few thousand pieces are asked for on page after page.
        self.look = cache(self._look)
        self.link = cache(self._link)
        # Formatting a Markup is several times slower than formatting a str.
        self._link_html = cache(lambda ref: str(self.link(ref)))
        self.made_in = cache(self._made_in)
        self.text_link = cache(self._text_link)
        self.badge = cache(self._badge)
        self.rich = cache(self._rich)
        self.phrase = cache(self._phrase)
        self._cached_slot = cache(self._slot)
        self._cached_amount_slot = cache(self._amount_slot)
        self._cached_tile = cache(self._tile)
        self._pieces: dict[object, Markup] = {}
        self.diagram_nodes: dict[object, tuple[str, str]] = {}

    def macro(self, name: str, *arguments: object) -> Markup:
        """Return the HTML from a macro of parts/widgets.html, which gets `ui` before the `arguments`."""
        with template_errors():
            macros = self._templates.get_template("parts/widgets.html").module
            return Markup(getattr(macros, name)(self, *arguments))

    def cached(self, key: object, make: Callable[[], str]) -> Markup:
        """Return the HTML from `make`, which is called only once for each key. This is for what many pages show."""
        if key not in self._pieces:
            self._pieces[key] = Markup(make())
        return self._pieces[key]

    def _icon_owner(self, ref: Ref) -> Prototype:
        """Return the prototype whose icon shows `ref`: itself, unless its stand-in has the better picture."""
        own = self._game.get(ref)
        stand_in = self._game.get(self._directory.stand_in(ref))
        if own is stand_in or self._icons.has_art(own):
            return own
        return stand_in if own.icon is None or self._icons.has_art(stand_in) else own

    def _look(self, ref: Ref) -> Look:
        """Return the title, address and icon with which pages show a prototype."""
        prototype = self._game.get(ref)
        image = self.urls.asset(self._icons.path(self._icon_owner(ref)))
        icon = f'<img src="{image}" alt="" loading="lazy">'
        is_character = isinstance(prototype, Machine) and prototype.is_character
        title = str(escape(self.language.gettext("By hand") if is_character else prototype.title))
        needs_name = ref in self._directory.namesakes and ref.name != prototype.title.lower().replace(" ", "-")
        label = f"{title} <small>{escape(ref.name)}</small>" if needs_name else title
        return Look(title, self.href(ref), image, icon, label)

    def icon(self, ref: Ref) -> Markup:
        """Return the prototype's icon as an <img> element, with no link."""
        return Markup(self.look(ref).icon)

    def _link(self, ref: Ref) -> Markup:
        """Return the prototype's icon and name, as a link if it has a page."""
        look = self.look(ref)
        return Markup(_linked(look, "fx-ref", look.icon + look.label))

    def href(self, ref: Ref, anchor: str = "") -> str:
        """Return the URL of the page or section that shows the prototype, or "" if there is none."""
        path = self._directory.path(ref)
        return self.urls.page(path, anchor or self._directory.anchors.get(ref, "")) if path else ""

    def _text_link(self, ref: Ref) -> Markup:
        """Return the prototype's name without its icon, as a link if it has a page."""
        look = self.look(ref)
        return Markup(f'<a href="{look.href}">{look.title}</a>' if look.href else look.title)

    def links(self, refs: Iterable[Ref]) -> Markup:
        """Return a row of links, each with icon and name."""
        return Markup(f'<span class="fx-refs">{" ".join(map(self._link_html, refs))}</span>')

    def link_list(self, refs: Sequence[Ref]) -> Markup:
        """Return links with commas between them, for use in a sentence. A long list is cut short."""
        few = cut_short(refs, _MOST_ENTRIES)
        return self.phrase(self.language.joined(few.shown)) + Markup(self._spaced_more(few))

    def more(self, few: Few[_Listed], href: str = "") -> Markup:
        """Return "and N more" for a list that was cut short, or nothing for a whole one.

        With an `href`, the words are a link to the place that has the rest.
        """
        if not few.more:
            return Markup()
        words = self.ngettext("and %(count)s more", "and %(count)s more", few.more)
        return Markup(f'<a href="{escape(href)}">{words}</a>' if href else f'<span class="fx-soft">{words}</span>')

    def _spaced_more(self, few: Few[_Listed]) -> str:
        """Return " and N more" with a space before it, or nothing for a whole list."""
        return f" {self.more(few)}" if few.more else ""

    def _show_first(self, show: Callable[[_Listed], str], entries: Sequence[_Listed], most: int) -> str:
        """Return the HTML that `show` makes of the first entries, and a count of those past `most`."""
        few = cut_short(entries, most)
        return "".join(map(show, few.shown)) + self._spaced_more(few)

    def _made_in(self, *machines: Ref) -> Markup:
        """Return "Made in" with links to the machines. A character among them adds "by hand"."""
        buildings = [ref for ref in machines if self._game.catalog.subtype(*ref) != "character"]
        by_hand = len(buildings) < len(machines)
        return self.macro("made_in", buildings, by_hand)

    def _slot(self, ref: Ref, css_class: str = "fx-slot") -> str:
        """Return the prototype's icon as a link, with its name in the tooltip."""
        look = self.look(ref)
        role = "" if look.href else ' role="img"'
        return _linked(look, css_class, look.icon, f' title="{look.title}"{role}')

    def _badge(self, ref: Ref) -> Markup:
        """Return the prototype's icon as a link, at the size of the text around it."""
        return Markup(self._slot(ref, "fx-ref fx-bare"))

    def badges(self, refs: Sequence[Ref]) -> Markup:
        """Return a row of linked icons at the size of text. A long row is cut short."""
        return Markup(self._show_first(self.badge, refs, _MOST_ICONS))

    def slots(self, refs: Iterable[Ref]) -> Markup:
        """Return a row of linked icons that look like the slots of an inventory."""
        return Markup(f'<span class="fx-slots">{"".join(map(self._cached_slot, refs))}</span>')

    def most_have_art(self, refs: Sequence[Ref]) -> bool:
        """Return whether over half have a real icon. Among many pictograms, a player needs the names too."""
        with_art = sum(self._icons.has_art(self._icon_owner(ref)) for ref in refs)
        return 2 * with_art > len(refs)

    def sample(self, refs: Sequence[Ref]) -> Markup:
        """Return links to the first few: by name, or as icons if there are many and their icons tell them apart."""
        if len(refs) > _MOST_NAMED and self.most_have_art(refs[:_MOST_SLOTS]):
            return self.slots(refs[:_MOST_SLOTS])
        return self.links(refs[:_MOST_NAMED])

    def _amount_slot(self, entry: Ingredient | Product) -> str:
        """Return the slot of an ingredient or product, with the amount in its corner and the name below."""
        language, look = self.language, self.look(entry.ref)
        short_amount = language.short_number(entry.amount)
        exact_amount = language.number(entry.amount)
        chance = chance_words(language, entry) if isinstance(entry, Product) else ""
        notes = ", ".join(filter(None, (chance, temperature_words(language, entry))))
        if notes:
            tooltip = f' title="{exact_amount} × {look.title} ({escape(notes)})"'
        elif short_amount != exact_amount:
            tooltip = f' title="{exact_amount} × {look.title}"'
        else:
            tooltip = ""
        temperature = _short_temperature(language, entry)
        corners = f"<b>{short_amount}</b>" + (f"<sup>{temperature}</sup>" if temperature else "")
        css_class = "fx-slot fx-chance" if chance else "fx-slot"
        return _linked(look, "fx-cell", f'<span class="{css_class}">{look.icon}{corners}</span> {look.title}', tooltip)

    def flow(self, ingredients: Sequence[Ingredient], seconds: float, products: Sequence[Product]) -> Markup:
        """Return a recipe as one row: slots for the ingredients, an arrow with the time, and slots for the products."""
        taken = self._show_first(self._cached_amount_slot, ingredients, _MOST_ENTRIES)
        given = self._show_first(self._cached_amount_slot, products, _MOST_ENTRIES)
        arrow = f'<span class="fx-arrow">{self.language.duration(seconds) if seconds else ""}</span>'
        return Markup(f'<span class="fx-flow">{taken}{arrow}{given}</span>')

    def _tile(self, entry: Ingredient | Product) -> str:
        """Return an ingredient or product at full size: icon, amount, name, and notes such as its chance."""
        language, look = self.language, self.look(entry.ref)
        notes = [temperature_words(language, entry)]
        if isinstance(entry, Product):
            notes.append(chance_words(language, entry))
            if catalyst := entry.ignored_by_productivity:
                notes.append(language.gettext("%(amount)s catalyst", amount=language.number(catalyst)))
            if entry.percent_spoiled:
                notes.append(language.gettext("%(percent)s spoiled", percent=language.percent(entry.percent_spoiled)))
        small_print = "".join(f"<small>{escape(note)}</small>" for note in notes if note)
        words = f"<b>{language.number(entry.amount)}</b> {look.title}{small_print}"
        return _linked(look, "fx-tile", f'<span class="fx-slot">{look.icon}</span><span>{words}</span>')

    def tiles(self, entries: Sequence[Ingredient | Product], whole: bool = True) -> Markup:
        """Return a recipe's ingredients or products at full size. Unless `whole`, a long list is cut short."""
        return Markup(self._show_first(self._cached_tile, entries, len(entries) if whole else _MOST_TILES))

    def tally(self, amounts: Amounts) -> Markup:
        """Return a list of amounts with icon and name. A long one has items before fluids, and the largest first."""
        entries = list(amounts.items())
        css_class = "fx-tally"
        if len(entries) > _MOST_IN_ONE_COLUMN:
            entries = nsmallest(_MOST_AMOUNTS, entries, key=lambda entry: (entry[0].type == "fluid", -entry[1]))
            css_class += " fx-long"
        few = cut_short(entries, _MOST_AMOUNTS, total=len(amounts))
        link = self._link_html
        rows = "".join([f"<li><b>{self.rounded(amount)}</b> {link(ref)}</li>" for ref, amount in few.shown])
        if few.more:
            rows += f"<li>{self._spaced_more(few)}</li>"
        return Markup(f'<ul class="{css_class}">{rows}</ul>' if rows else "")

    def _rich(self, text: str) -> Markup:
        """Return the HTML for a text that has the game's rich text tags."""
        return rich_html(text, self.badge, named=self.link)

    def _phrase(self, phrase: Phrase) -> Markup:
        """Return the HTML for a phrase, with a link for each prototype in it."""
        return self.diff_phrase(phrase, {})

    def finding(self, phrase: Phrase) -> Markup:
        """Return the HTML for the phrase of a finding, in which what stands between backticks is code."""
        pieces = []
        for is_text, parts in groupby(phrase, key=lambda part: isinstance(part, str)):
            if not is_text:
                pieces.append(self.phrase(tuple(parts)))
                continue
            # Splitting leaves what was between backticks at the odd positions.
            for position, text in enumerate(_CODE.split("".join(map(str, parts)))):
                pieces.append(Markup("<code>{}</code>").format(text) if position % 2 else self.rich(text))
        return Markup().join(pieces)

    def diff_phrase(self, phrase: Phrase, removed: Mapping[Ref, str]) -> Markup:
        """Return the HTML for a phrase that may name prototypes which are gone. `removed` has their titles."""

        def part_html(part: str | Ref) -> str:
            """Return the HTML for one part of the phrase: rich text, a link, or a bare title where no link helps."""
            if not isinstance(part, Ref):
                return self.rich(part)
            prototype = self._game.get(part)
            if part in removed and not prototype.loaded:
                return escape(removed[part])
            # For a surface property or a category, a pictogram would say nothing.
            if prototype.loaded and prototype.icon is None and not self.href(part):
                return escape(prototype.title)
            return self.link(part)

        return Markup("".join(map(part_html, phrase)))
