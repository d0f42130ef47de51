"""The icon grids that lead to every page of a kind."""

from collections.abc import Iterable
from functools import partial
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from mkdocs_factorio.model.prototypes import Prototype, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.directory import KINDS
from mkdocs_factorio.site.page import PageSpec
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.widgets import Widgets

# With fewer entries, there is room for names.
_FEWEST_FOR_A_GRID = 40


class Group(NamedTuple):
    icon: Ref | None
    title: str
    size: int
    # One subgroup, a line of the crafting menu, each.
    rows: list[Markup]
    # Whether its icons can do without names.
    drawn: bool


class Part(NamedTuple):
    title: str
    size: int
    folded: bool
    groups: list[Group]


class _Hub:
    def __init__(self, context: Context, kind: str, ui: Widgets) -> None:
        self._context = context
        self._kind = kind
        self._ui = ui
        self.listed = context.directory.listed(kind)
        titles = (context.mod_title(prototype.mod) for prototype in self.listed if prototype.mod)
        self.mods = {title: index for index, title in enumerate(sorted(set(titles)))}
        self.packs = {pack: index for index, pack in enumerate(context.analysis.progression.packs)}

    def _entry(self, prototype: Prototype) -> str:
        look = self._ui.look(prototype.ref)
        reach = self._context.analysis.progression.reach(prototype.ref)
        data = (
            f' data-p="{" ".join(str(self.packs[pack]) for pack in reach.packs if pack in self.packs)}"'
            if reach
            else ""
        )
        if prototype.mod:
            data += f' data-m="{self.mods[self._context.mod_title(prototype.mod)]}"'
        start = f'<a class="fx-entry" href="{look.href}" title="{look.title}"{data}>'
        return f"{start}{look.icon}<span>{look.label}</span></a>"

    def _row(self, prototypes: Iterable[Prototype]) -> Markup:
        return Markup("".join(map(self._entry, prototypes)))

    def are_drawn(self, prototypes: list[Prototype]) -> bool:
        return self._ui.are_drawn([prototype.ref for prototype in prototypes])

    def _by_item_group(self, prototypes: list[Prototype]) -> list[Group]:
        game = self._context.game
        groups = []
        for group, run in groupby(sorted(prototypes, key=game.menu_order), key=lambda one: game.group_of(one).ref):
            members = list(run)
            rows = [self._row(row) for _, row in groupby(members, key=lambda one: one.subgroup)]
            groups.append(Group(group, game.get(group).title, len(members), rows, self.are_drawn(members)))
        return groups

    def _by_science(self, prototypes: list[Prototype]) -> list[Group]:
        """Technologies have no item group; players sort them by the last science pack that they need."""

        def stage(prototype: Prototype) -> int:
            reach = self._context.analysis.progression.reach(prototype.ref)
            return max((self.packs.get(pack, -1) for pack in reach.packs), default=-1) if reach else len(self.packs)

        packs, groups = list(self.packs), []
        for index, run in groupby(sorted(prototypes, key=lambda one: (stage(one), self._context.rank(one.ref))), stage):
            members = list(run)
            pack = packs[index] if 0 <= index < len(packs) else None
            title = self._context.game.get(pack).title if pack else "Before science" if index < 0 else "Out of reach"
            groups.append(Group(pack, title, len(members), [self._row(members)], self.are_drawn(members)))
        return groups

    def parts(self) -> list[Part]:
        game, roles = self._context.game, self._context.analysis.roles if self._kind == "recipe" else {}
        own = [one for one in self.listed if one.name not in roles and game.is_documented(one)]
        others = [one for one in self.listed if one.name not in roles and not game.is_documented(one)]
        special = [one for one in self.listed if one.name in roles]
        parts = (
            (f"From {self._context.subject}" if others else f"All {KINDS[self._kind].plural.lower()}", own, False),
            ("From the game and other mods", others, False),
            ("Recycling, barrelling and voiding", special, True),
        )
        group = self._by_science if self._kind == "technology" else self._by_item_group
        return [Part(title, len(members), folded, group(members)) for title, members, folded in parts if members]


def _render(context: Context, kind: str, urls: Urls) -> str:
    ui = context.ui(urls)
    hub = _Hub(context, kind, ui)
    first = [prototype for prototype in hub.listed if context.game.is_documented(prototype)] or hub.listed
    as_grid = len(first) >= _FEWEST_FOR_A_GRID and hub.are_drawn(first)
    return context.render(
        "hub.html",
        urls,
        kind=KINDS[kind],
        large=kind == "technology",
        count=len(hub.listed),
        parts=hub.parts(),
        mods=list(hub.mods),
        packs=[context.game.get(pack).title for pack in hub.packs],
        with_names=kind == "technology" or not as_grid,
    )


def hub_page(context: Context, kind: str) -> PageSpec:
    return context.page(KINDS[kind].hub, KINDS[kind].plural, partial(_render, context, kind))
