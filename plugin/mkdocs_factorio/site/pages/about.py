"""This module makes the pages about the mods themselves: their settings, changelog and findings."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from mkdocs_factorio.analysis.checks import Finding
from mkdocs_factorio.model.changelog import read_changelog
from mkdocs_factorio.model.prototypes import Setting
from mkdocs_factorio.mods.letter_case import read_in_any_case
from mkdocs_factorio.options import SettingValue
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.page import PageSpec, SearchEntry
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.findings import fault_words
from mkdocs_factorio.text.language import N_
from mkdocs_factorio.text.lists import cut_short
from mkdocs_factorio.text_files import decode_text

_OPEN_RELEASES = 10
_OPEN_RELEASES_OF_SEVERAL_MODS = 2
_SETTING_WEIGHT = 3
# By whether a setting has a minimum and a maximum.
_BOUNDS = {
    (True, True): N_("from %(low)s to %(high)s"),
    (True, False): N_("from %(low)s"),
    (False, True): N_("to %(high)s"),
}


class SettingRow(NamedTuple):
    """A setting row holds a setting with its values in words."""

    setting: Setting
    value: str
    default: str
    choices: str


def _setting_value_words(context: Context, setting: Setting, value: SettingValue | None) -> str:
    """Return one value of a setting as the game's settings dialog shows it, or "" for None."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return context.language.gettext("On") if value else context.language.gettext("Off")
    if isinstance(value, str):
        name = context.game.names.name("string-mod-setting", f"{setting.name}-{value}")
        return name.title if name.localised else value
    if isinstance(value, Mapping):
        return ", ".join(f"{channel} {amount}" for channel, amount in value.items())
    # A number is given in full: this is what a player types into the dialog.
    return f"{value:.14g}" if isinstance(value, int | float) else str(value)


def _setting_row(context: Context, setting: Setting) -> SettingRow:
    """Return a setting with its value, its default, and its allowed values or bounds, all in words."""
    words = partial(_setting_value_words, context, setting)
    choices = ", ".join(map(words, setting.allowed_values))
    bounds = _BOUNDS.get((setting.minimum is not None, setting.maximum is not None))
    if bounds and not choices:
        choices = context.language.gettext(bounds, low=words(setting.minimum), high=words(setting.maximum))
    return SettingRow(setting, words(setting.value), words(setting.default), choices)


def settings_page(context: Context) -> PageSpec | None:
    """Return the page of the startup settings that the wiki was built with, or None if there are none."""
    settings = [
        setting for setting in context.game.settings.values() if setting.scope == "startup" and not setting.hidden
    ]
    if not settings:
        return None
    settings.sort(
        key=lambda setting: (not context.game.is_documented(setting), setting.mod, setting.order, setting.name)
    )

    def render(urls: Urls) -> str:
        """Return the page's HTML, with a table of settings for each mod."""
        by_mod: dict[str, list[SettingRow]] = {}
        for setting in settings:
            by_mod.setdefault(setting.mod, []).append(_setting_row(context, setting))
        return context.render("settings.html", urls, by_mod=by_mod)

    title = context.language.gettext("Settings")
    kind = context.language.gettext("Setting")
    search = [
        SearchEntry(setting.title, kind, setting.name, f"setting-{setting.name}", weight=_SETTING_WEIGHT)
        for setting in settings
    ]
    return PageSpec("settings", title, render, search=(context.page_entry(title), *search))


def changelog_page(context: Context) -> PageSpec | None:
    """Return the page of the documented mods' changelogs, or None if none of them has one."""
    mod_set = context.game.mod_set
    logs = {}
    for mod in mod_set.mods:
        if mod.builtin or mod.name not in mod_set.documented:
            continue
        data = read_in_any_case(mod.files, "changelog.txt")
        releases = read_changelog(decode_text(data, f"__{mod.name}__/changelog.txt")) if data else None
        if releases:
            logs[mod.name] = releases
    if not logs:
        return None

    def render(urls: Urls) -> str:
        """Return the page's HTML, with each mod's earlier releases folded away."""
        most = _OPEN_RELEASES if len(logs) == 1 else _OPEN_RELEASES_OF_SEVERAL_MODS
        recent_first = {mod: cut_short(releases, most) for mod, releases in logs.items()}
        return context.render("changelog.html", urls, logs=recent_first)

    return context.page("changelog", context.language.gettext("Changelog"), render)


def checks_page(context: Context, findings: Sequence[Finding]) -> PageSpec:
    """Return the page that lists the findings of `check` by rule."""

    def render(urls: Urls) -> str:
        """Return the page's HTML, with a section for each rule."""
        rules: dict[str, list[Finding]] = {}
        for finding in findings:
            rules.setdefault(finding.rule, []).append(finding)
        return context.render("checks.html", urls, rules=rules, words=partial(fault_words, language=context.language))

    return context.page("checks", context.language.gettext("Checks"), render)
