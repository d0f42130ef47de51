from pathlib import Path

import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.options import OPTIONS
from mkdocs_factorio.pipeline.config import read_config
from tests.support.games import ROOT


def test_every_released_option_is_read(tmp_path):
    """Users keep these in mkdocs.yml, so each must go on meaning what it means here."""
    (tmp_path / "templates").mkdir()
    stored = {
        "mods": ["a", "b.zip"],
        "game": 2.0,
        "with": "space-age",
        "mods_dir": "mods",
        "allow_missing": ["art"],
        "setting": {"hard": True, "size": 3},
        "difficulty": "expensive",
        "language": "de",
        "from_dump": "dump.json",
        "game_url": "http://localhost/{version}.zip",
        "limits": {"seconds": 300},
        "raw_resources": ["fluid:steam"],
        "preferred_recipes": {"plate": "casting"},
        "cost_multiplier": 10,
        "script_unlocks": ["relic-*"],
        "ignore_findings": ["missing-icon"],
        "scope": "mod",
        "exclude": ["*-barrel"],
        "game_art": True,
        "checks_page": True,
        "templates": "templates",
        "api": "doc-html",
        "against": "main",
        "prefix": "/wiki/",
        "navigation": False,
        "enabled": False,
    }
    config = read_config(tmp_path, stored)
    load, analysis, site = config.load, config.analysis, config.site
    assert (load.mods, load.game, load.with_mods) == ((Path("a"), Path("b.zip")), "2.0", ("space-age",))
    assert (load.mods_dir, load.allow_missing, load.settings) == (Path("mods"), ("art",), {"hard": True, "size": 3})
    assert (load.difficulty, load.language, load.from_dump) == ("expensive", "de", Path("dump.json"))
    assert (load.game_url, load.limits.seconds, load.folder) == (stored["game_url"], 300, tmp_path)
    assert (analysis.raw_resources, analysis.preferred_recipes) == (("fluid:steam",), {"plate": "casting"})
    assert (analysis.cost_multiplier, analysis.script_unlocks) == (10, ("relic-*",))
    assert analysis.ignore_findings == ("missing-icon",)
    assert (site.scope, site.exclude, site.game_art, site.checks_page) == ("mod", ("*-barrel",), True, True)
    assert site.templates == (tmp_path / "templates",)
    assert (config.api, config.against, config.prefix) == (tmp_path / "doc-html", "main", "wiki/")
    assert (config.navigation, config.enabled) == (False, False)


def test_a_later_layer_adds_settings_and_replaces_the_rest():
    config = read_config(Path(), {"setting": {"a": 1, "b": 2}, "game": "x"}, {"setting": ("b=c=d",), "game": "none"})
    assert (config.load.settings, config.load.game) == ({"a": 1, "b": "c=d"}, "none")


def test_every_mistake_is_reported_at_once():
    options = {"alow_missing": [], "scope": "some", "setting": ["x"], "prefix": "../up", "limits": {"seconds": 0}}
    with pytest.raises(FactorioError) as raised:
        read_config(Path(), options, source="mkdocs.yml")
    assert str(raised.value).splitlines() == [
        "5 problems:",
        "- mkdocs.yml: there is no option 'alow_missing'. Did you mean 'allow_missing'?",
        "- mkdocs.yml: the option 'scope' must be all or mod, not 'some'.",
        "- mkdocs.yml: the option 'setting' must be NAME=VALUE, or a mapping of names to values, not ['x'].",
        "- mkdocs.yml: the option 'prefix' must be a folder inside the site, such as `wiki`, not '../up'.",
        "- mkdocs.yml: the option 'limits' must be a number above 0, not {'seconds': 0}.",
    ]


def test_the_manual_lists_every_option():
    manual = (ROOT / "docs" / "options.md").read_text(encoding="utf-8")
    assert [name for name in OPTIONS if f"| `{name}` |" not in manual] == []
    assert [option.usage for option in OPTIONS.values() if f"`{option.usage.partition(' ')[0]}" not in manual] == []
