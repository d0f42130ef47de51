"""This module works out what the pages of every kind have in common."""

from functools import partial

from mkdocs_factorio.model.prototypes import Prototype
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.kind import Kind, kinds_of
from mkdocs_factorio.site.lua_source import lua_html, without_art
from mkdocs_factorio.site.page import PageSpec, SearchEntry
from mkdocs_factorio.site.pages.changes import mod_of_origin
from mkdocs_factorio.site.pages.figure_tables import links_to_rows_of
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.diff.players import for_players


def _render_prototype(context: Context, kind: Kind, prototype: Prototype, urls: Urls) -> str:
    """Return the HTML of a prototype's page, from its kind's template and values and those that all kinds share."""
    preview, base_game = context.comparisons
    mod_change = base_game.change_of.get(prototype.ref) if base_game is not None else None
    changed_by_mod = None
    if mod_change and mod_change.kind == "changed":
        changed_by_mod = for_players(mod_change, context.analysis.roles)
    reading = [ref for other in kinds_of(context).values() for ref in other.further_reading(prototype.ref)]
    table = prototype.table if kind.shows_art else (without_art(prototype.table) or {})
    return context.render(
        f"{kind.scheme}.html",
        urls,
        prototype=prototype,
        kind=kind,
        hidden=kind.is_hidden(prototype),
        descriptions=list(dict.fromkeys(filter(None, (prototype.description, prototype.factoriopedia_description)))),
        tables=links_to_rows_of(context, urls, prototype.ref),
        reading=context.few_by_title(reading),
        preview=preview,
        change=preview.change_of.get(prototype.ref) if preview else None,
        effects=context.effects_on.get(prototype.ref, ()),
        base_game=base_game,
        changed_from=mod_of_origin(context, mod_change) if mod_change else "",
        changed_by_mod=changed_by_mod,
        source_line=context.game.catalog.source_line(*prototype.ref),
        lua=lua_html(
            context.api_index,
            context.game.catalog.subtype(*prototype.ref),
            table,
            partial(context.api_href, urls),
        ),
        **kind.view(prototype.ref, context.ui(urls)),
    )


def _search_entry(context: Context, kind: Kind, prototype: Prototype) -> SearchEntry:
    """Return the kind's search entry for a prototype, with its icon and English title added."""
    entry = kind.search_entry(prototype)
    return entry._replace(icon=context.icons.path(prototype), english=context.other_english_title(prototype))


def prototype_page(context: Context, kind: Kind, prototype: Prototype) -> PageSpec:
    """Return the page of one member of a kind."""
    description = context.game.names.plain(prototype.description) if prototype.description else ""
    return PageSpec(
        path=context.directory.paths[prototype.ref],
        title=prototype.title,
        render=partial(_render_prototype, context, kind, prototype),
        hub=kind.hub,
        search=() if kind.is_hidden(prototype) else (_search_entry(context, kind, prototype),),
        summary=description or context.language.gettext("%(kind)s: %(name)s", kind=kind.singular, name=prototype.title),
    )
