import shutil

import pytest

from mkdocs_factorio.model.locale.files import read_locale
from mkdocs_factorio.model.migrations import read_renames
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.mods.downloads.lock_file import lock_path
from mkdocs_factorio.mods.letter_case import in_any_case, read_in_any_case, saved_spelling
from mkdocs_factorio.mods.request import read_request
from mkdocs_factorio.mods.resolve import resolve_mods
from mkdocs_factorio.options import LoadOptions
from tests.support.inline import write_mod


@pytest.fixture(params=["folder", "zip"])
def mod_set(request, tmp_path):
    def make(files, info="info.json"):
        path = write_mod(tmp_path, files=files)
        (path / "info.json").rename(path / info)
        if request.param == "zip":
            path = shutil.make_archive(str(tmp_path / "test-mod_1.0.0"), "zip", tmp_path, "test-mod")
        return resolve_mods(LoadOptions((path,), "none", folder=tmp_path))

    return make


@pytest.mark.parametrize(
    ("path", "right", "outcome"),
    [
        ("Data.lua", "data.lua", "left out"),
        ("settings-Updates.LUA", "settings-updates.lua", "left out"),
        ("Control.lua", "control.lua", "left out"),
        ("Migrations/Big.JSON", "migrations/Big.json", "left out"),
        ("Changelog.txt", "changelog.txt", "read here"),
        ("Thumbnail.PNG", "thumbnail.png", "read here"),
        ("Locale/zh-CN/Names.cfg", "locale/zh-CN/Names.cfg", "read here"),
    ],
)
def test_a_name_in_another_case_is_a_warning(mod_set, path, right, outcome):
    (warning,) = mod_set({path: "", "prototypes/Data.lua": "", "settings-final-fixes.lua": ""}).warnings
    assert warning.startswith(f"__test-mod__/{path}: ") and warning.endswith(f"Rename it to {right}.")
    assert outcome in warning


def test_words_are_read_in_any_case(mod_set):
    mods = mod_set({"Locale/EN/a.CFG": "[item-name]\na=Gear", "CHANGELOG.txt": "Version: 1.0.0"})
    assert read_locale(mods, "en").texts == {"item-name.a": "Gear"}
    assert read_in_any_case(mods.mods[0].files, "changelog.txt") == b"Version: 1.0.0"


def test_info_json_in_another_case(mod_set):
    mods = mod_set({}, info="Info.json")
    assert mods.documented == ("test-mod",)
    assert mods.warnings[0].endswith("Rename it to info.json.")


def test_what_macos_leaves_behind_is_not_listed(mod_set):
    litter = dict.fromkeys(("migrations/._1.json", "._data.lua", "locale/en/._a.cfg", "__MACOSX/a.lua"), b"\0\5\26\7")
    mods = mod_set({"migrations/1.json": '{"item": [["a", "b"]]}', **litter})
    assert mods.mods[0].files.paths() == ["info.json", "migrations/1.json"]
    assert read_renames(mods).destinations() == {Ref("item", "a"): Ref("item", "b")}


def test_a_path_is_found_as_it_is_saved(tmp_path):
    (tmp_path / "Parts").mkdir()
    (tmp_path / "Parts" / "Row.HTML").touch()
    assert in_any_case(tmp_path / "parts" / "row.html").samefile(tmp_path / "Parts" / "Row.HTML")
    assert in_any_case(tmp_path / "absent" / "row.html") == tmp_path / "absent" / "row.html"
    assert saved_spelling("row.html", ["Row.html", "row.html"]) == "row.html"


def test_a_pack_s_list_and_the_lock_are_found_in_any_case(tmp_path):
    for name in ("bees", "wasps"):
        write_mod(tmp_path, name, dependencies=[])
    (tmp_path / "Mod-List.json").write_text('{"mods": [{"name": "wasps", "enabled": false}]}')
    (tmp_path / "Factorio-Mods.lock").write_text("{format: 1, factorio_version: '2.0', mods: {}}")
    options = LoadOptions(game="none", folder=tmp_path)
    assert [mod.name for mod in resolve_mods(options).mods] == ["bees"]
    assert lock_path(read_request(options), options).name == "Factorio-Mods.lock"
