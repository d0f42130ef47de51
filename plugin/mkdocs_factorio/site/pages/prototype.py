"""What the pages of every kind have in common."""

from functools import partial

from mkdocs_factorio.model.prototypes import Prototype
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.kind import Kind
from mkdocs_factorio.site.lua_source import lua_html, without_art
from mkdocs_factorio.site.page import PageSpec, SearchEntry
from mkdocs_factorio.site.pages.changes import mod_of_origin
from mkdocs_factorio.site.pages.features import few
from mkdocs_factorio.site.pages.figure_tables import links_from
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.diff.players import for_players


def _render(context: Context, kind: Kind, prototype: Prototype, urls: Urls) -> str:
    preview, base_game = context.comparisons
    changed_by_mod = None if base_game is None else base_game.change_of.get(prototype.ref)
    return context.render(
        f"{kind.scheme}.html",
        urls,
        prototype=prototype,
        kind=kind,
        hidden=kind.is_hidden(prototype),
        descriptions=list(dict.fromkeys(filter(None, (prototype.description, prototype.factoriopedia_description)))),
        tables=links_from(context, urls, prototype.ref),
        reading=few(context, (ref for each in context.directory.kinds for ref in each.about(prototype.ref))),
        preview=preview,
        change=preview and preview.change_of.get(prototype.ref),
        effects=context.effects_on.get(prototype.ref, ()),
        base_game=base_game,
        changed_from=changed_by_mod and mod_of_origin(context, changed_by_mod),
        changed_by_mod=for_players(changed_by_mod, context.analysis.roles)
        if changed_by_mod and changed_by_mod.kind == "changed"
        else None,
        source_line=context.game.catalog.source_line(*prototype.ref),
        lua=lua_html(
            context.api_index,
            context.game.catalog.subtype(*prototype.ref),
            prototype.table if kind.shows_art else without_art(prototype.table) or {},
            partial(context.api_href, urls),
        ),
        **kind.view(prototype.ref, context.ui(urls)),
    )


def _search_entry(context: Context, kind: Kind, prototype: Prototype) -> SearchEntry:
    icon = context.icons.path(prototype)
    english = context.english_game.get(prototype.ref).title
    return kind.search_entry(prototype)._replace(icon=icon, english="" if english == prototype.title else english)


def prototype_page(context: Context, kind: Kind, prototype: Prototype) -> PageSpec:
    described = context.game.names.plain(prototype.description) if prototype.description else ""
    return PageSpec(
        path=context.directory.paths[prototype.ref],
        title=prototype.title,
        render=partial(_render, context, kind, prototype),
        hub=kind.hub,
        search=() if kind.is_hidden(prototype) else (_search_entry(context, kind, prototype),),
        summary=described or context.language.gettext("%(kind)s: %(name)s", kind=kind.singular, name=prototype.title),
    )
