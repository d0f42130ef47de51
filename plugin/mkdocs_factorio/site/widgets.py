"""Icons, links and slots: the pieces that every page is built from."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from markupsafe import Markup, escape

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Amounts, Ingredient, Machine, Phrase, Product, Ref
from mkdocs_factorio.model.wording import chance_words, temperature_words
from mkdocs_factorio.site.directory import Directory
from mkdocs_factorio.site.icons import IconSet
from mkdocs_factorio.site.placeholders import Placeholder, placeholder
from mkdocs_factorio.site.rich_html import rich_html
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.units import number, percent, short_number


class Look(NamedTuple):
    """How one prototype appears. The strings are ready for HTML."""

    title: str
    # Empty when it has no page.
    href: str
    # Empty when the placeholder stands in.
    image: str
    placeholder: Placeholder
    icon: str


def _open(look: Look, css_class: str, attributes: str = "") -> tuple[str, str]:
    if look.href:
        return f'<a class="{css_class}" href="{look.href}"{attributes}>', "</a>"
    return f'<span class="{css_class}"{attributes}>', "</span>"


def _degrees(entry: Ingredient | Product) -> str:
    if isinstance(entry, Product):
        return "" if entry.temperature is None else f"{short_number(entry.temperature)}°"
    low, high = entry.minimum_temperature, entry.maximum_temperature
    if low is not None:
        return f"{'' if low == high else '≥'}{short_number(low)}°"
    return "" if high is None else f"≤{short_number(high)}°"


class Widgets:
    """For the pages at one depth, which share their relative links. Templates know it as `ui`."""

    def __init__(self, game: Game, directory: Directory, icons: IconSet, urls: Urls) -> None:
        self.urls = urls
        self._game = game
        self._directory = directory
        self._icons = icons
        self._looks: dict[Ref, Look] = {}
        self._links: dict[Ref, Markup] = {}

    def look(self, ref: Ref) -> Look:
        if look := self._looks.get(ref):
            return look
        prototype = self._game.get(ref)
        image = self._icons.path(prototype) or self._icons.path(self._game.get(self._directory.stand_in(ref)))
        tile = placeholder(prototype)
        if image:
            image = self.urls.asset(image)
            icon = f'<img src="{image}" alt="" loading="lazy">'
        else:
            shape = " fx-round" if ref.type == "fluid" else ""
            style = f"--h:{tile.hue};--s:{tile.saturation}%"
            icon = f'<i class="fx-p{shape}" style="{style}" data-l="{escape(tile.letters)}" aria-hidden="true"></i>'
        title = "By hand" if isinstance(prototype, Machine) and prototype.is_character else prototype.title
        look = Look(str(escape(title)), self.href(ref), image or "", tile, icon)
        self._looks[ref] = look
        return look

    def icon(self, ref: Ref) -> Markup:
        return Markup(self.look(ref).icon)

    def link(self, ref: Ref) -> Markup:
        """Icon and name; plain when there is no page to go to."""
        link = self._links.get(ref)
        if link is None:
            look = self.look(ref)
            start, end = _open(look, "fx-ref")
            link = self._links[ref] = Markup(f"{start}{look.icon}{look.title}{end}")
        return link

    def href(self, ref: Ref, anchor: str = "") -> str:
        """Empty when it has no page."""
        path = self._directory.path(ref)
        return self.urls.page(path, anchor) if path else ""

    def text_link(self, ref: Ref) -> str:
        look = self.look(ref)
        return Markup(f'<a href="{look.href}">{look.title}</a>' if look.href else look.title)

    def links(self, refs: Iterable[Ref]) -> Markup:
        return Markup(f'<span class="fx-refs">{" ".join(map(self.link, refs))}</span>')

    def _slot(self, ref: Ref, corner: str = "", caption: str = "", css_class: str = "fx-slot", top: str = "") -> str:
        look = self.look(ref)
        start, end = _open(look, css_class, f' title="{look.title}{caption}"')
        if not look.href:
            start = f'{start[:-1]} role="img">'
        # Without this a screen reader would hear only the amount.
        amount = f'<b aria-hidden="true">{corner}</b>' if corner else ""
        if top:
            amount += f'<sup aria-hidden="true">{top}</sup>'
        return f"{start}{look.icon}{amount}{end}"

    def badge(self, ref: Ref) -> Markup:
        """The icon alone, at the size of the text around it."""
        return Markup(self._slot(ref, css_class="fx-ref fx-bare"))

    def badges(self, refs: Iterable[Ref]) -> Markup:
        return Markup("".join(map(self.badge, refs)))

    def slots(self, refs: Iterable[Ref]) -> Markup:
        return Markup(f'<span class="fx-slots">{"".join(map(self._slot, refs))}</span>')

    def amounts(self, amounts: Amounts) -> Markup:
        """Slots with an amount in the corner, as in an inventory."""
        slots = (self._slot(ref, short_number(amount), f" × {number(amount)}") for ref, amount in amounts.items())
        return Markup(f'<span class="fx-slots">{"".join(slots)}</span>')

    def entries(self, entries: Iterable[Ingredient | Product]) -> Markup:
        """A recipe's side as slots; chance and temperature are in the tooltip."""
        slots = []
        for entry in entries:
            chance = chance_words(entry) if isinstance(entry, Product) else ""
            notes = ", ".join(filter(None, (chance, temperature_words(entry))))
            caption = f" × {number(entry.amount)}{f' ({notes})' if notes else ''}"
            css_class = "fx-slot fx-chance" if chance else "fx-slot"
            slots.append(self._slot(entry.ref, short_number(entry.amount), caption, css_class, _degrees(entry)))
        return Markup("".join(slots))

    def tiles(self, entries: Iterable[Ingredient | Product]) -> Markup:
        """A recipe's side at full size: slot, name and what is special about each."""
        tiles = []
        for entry in entries:
            look = self.look(entry.ref)
            notes = [temperature_words(entry)]
            if isinstance(entry, Product):
                notes += [
                    chance_words(entry),
                    f"{number(entry.ignored_by_productivity)} catalyst" if entry.ignored_by_productivity else "",
                    f"{percent(entry.percent_spoiled)} spoiled" if entry.percent_spoiled else "",
                ]
            start, end = _open(look, "fx-tile")
            small = "".join(f"<small>{note}</small>" for note in notes if note)
            amount = f"<b>{number(entry.amount)}</b>"
            tiles.append(
                f'{start}<span class="fx-slot">{look.icon}</span><span>{amount} {look.title}{small}</span>{end}'
            )
        return Markup("".join(tiles))

    def tally(self, amounts: Amounts) -> Markup:
        """Amounts in full, each with its icon and name."""
        rows = (f"<li><b>{number(amount)}</b> {self.link(ref)}" for ref, amount in amounts.items())
        return Markup(f'<ul class="fx-tally">{"</li>".join(rows)}</li></ul>' if amounts else "")

    def rich(self, text: str) -> Markup:
        return rich_html(text, self.badge, named=self.link)

    def phrase(self, phrase: Phrase, removed: Mapping[Ref, str] | None = None) -> Markup:
        """`removed` has titles for what is no longer loaded."""

        def show(part: str | Ref) -> str:
            if not isinstance(part, Ref):
                return self.rich(part)
            if removed and part in removed and not self._game.get(part).loaded:
                return escape(removed[part])
            return self.link(part)

        return Markup("".join(map(show, phrase)))
