import pytest

from mkdocs_factorio.errors import FactorioError

COUNTER = "runs = (runs or 0) + 1 return {}"


def named(*paths):
    return {path: f"return '{path}'" for path in paths}


def test_spellings(run, mod):
    spellings = {
        "a.b": "a/b.lua",
        "a/b": "a/b.lua",
        "a\\\\b": "a/b.lua",
        "a.b.lua": "a/b.lua",
        "a/b.lua": "a/b.lua",
        "a/b.txt": "a/b.lua",
        "/a/b": "a/b.lua",
        "v1.0/c": "v1.0/c.lua",
        "__init__.lua": "__init__.lua",
        "__init__": "__init__.lua",
        "__test-mod__/a/b": "a/b.lua",
        "__my lib__.x.y": "x/y.lua",
        "__my lib__/x/y.lua": "x/y.lua",
    }
    code = "return {" + ",".join(f"(require '{name}')" for name in spellings) + "}"
    library = mod("my lib", files=named("x/y.lua"))
    assert run(code, library, files=named("a/b.lua", "v1.0/c.lua", "__init__.lua")) == list(spellings.values())


@pytest.mark.parametrize(
    "call",
    [
        "return (require 'same')",
        "return require 'same'",
        "return select(2, pcall(require, 'same'))",
        "local alias = require return alias 'same'",
    ],
)
def test_b7_a_sibling_comes_before_the_root(run, call):
    files = named("same.lua", "sub/same.lua") | {"sub/caller.lua": call}
    assert run("return require 'sub.caller'", files=files) == "sub/same.lua"


def test_the_root_comes_before_lualib_and_a_slash_means_the_root(run):
    files = named("util.lua", "same.lua", "sub/same.lua") | {
        "sub/caller.lua": "return {require 'util', require '/same'}"
    }
    assert run("return require 'sub.caller'", files=files) == ["util.lua", "same.lua"]


def test_the_calling_file_is_the_one_that_holds_the_call(run, mod):
    library = mod("library", files={"api.lua": "return function() return require 'own' end", "own.lua": "return 1"})
    assert run("return require '__library__/api'()", library, files={"own.lua": "return 2"}) == 1


@pytest.mark.parametrize(("series", "expected"), [("1.1", [False, False, True, True]), ("2.0", [False] * 4)])
def test_dots_are_refused(run, series, expected):
    code = """local found = {}
    for i, name in ipairs {"../a", "sub/../a", "./a", ".a"} do found[i] = pcall(require, name) end
    return found"""
    assert run(code, series=series, files=named("a.lua", "sub/b.lua")) == expected


def test_b8_a_cached_module_is_the_same_table(run):
    files = {
        "shared.lua": "return {}",
        "first.lua": "require('shared').x = 1",
        "second.lua": "return require('shared').x",
    }
    assert run("return {require 'first', require 'second'}", files=files) == [True, 1]


@pytest.mark.parametrize(("series", "runs"), [("1.1", 2), ("2.0", 1), ("2.1", 1)])
def test_two_spellings_run_twice_only_in_1_1(run, series, runs):
    assert (
        run("require 'a.b' require 'a/b' require 'a.b' return runs", series=series, files={"a/b.lua": COUNTER}) == runs
    )


@pytest.mark.parametrize(("series", "runs"), [("1.1", 2), ("2.0", 2), ("2.1", 1)])
def test_b9_the_cache_outlives_a_stage_file_only_in_2_1(mod, load, series, runs):
    files = {
        "count.lua": COUNTER,
        "data-updates.lua": "require 'count' data:extend {{type = 't', name = 't', n = runs}}",
    }
    assert load(mod(series=series, data="require 'count'", files=files)).prototypes["t"]["t"]["n"] == runs


def test_clearing_package_loaded_runs_a_file_again(run):
    code = "require 'count' package.loaded['__test-mod__/count.lua'] = nil require 'count' return runs"
    assert run(code, files={"count.lua": COUNTER}) == 2


@pytest.mark.parametrize("series", ["1.1", "2.0"])
def test_b10_a_module_sees_the_name_it_was_required_by(run, series):
    module = "if ... ~= '__test-mod__.lib' then return require('__test-mod__.lib') end return {ok = true}"
    assert run("return require 'lib'", series=series, files={"lib.lua": module}) == {"ok": True}


def test_a_missing_file_can_be_caught(run):
    code = "return {{pcall(require, 'graphics.sheet')}, {pcall(require, '__other__/a')}, {pcall(require, 'lib')}}"
    sheet, other, case = run(code, files=named("Lib.lua"))
    assert not any((sheet[0], other[0], case[0]))
    assert "no such file as __test-mod__/graphics/sheet.lua" in sheet[1]
    assert "'other' is not loaded" in other[1]
    assert "spelled __test-mod__/Lib.lua" in case[1]


def test_an_endless_cycle_is_an_error(run):
    with pytest.raises(FactorioError, match="require each other without end"):
        run("require 'a'", files={"a.lua": "require 'b'", "b.lua": "require 'a'"})


def test_a_missing_mod_is_listed_and_its_lua_is_stood_in_for(mod, load):
    data = "data:extend {{type = 't', name = 't', art = mods.art, sprite = util.sprite_load('__art__/tank', {})}}"
    found = load(mod(data=data, dependencies=["art >= 1.2.0"]), allow_missing=("art",)).prototypes["t"]["t"]
    assert (found["art"], found["sprite"]["filename"]) == ("1.2.0", "__art__/tank.png")
    with pytest.raises(FactorioError, match=r"stand-in took the place of __art__/api\.lua"):
        load(mod(data="require('__art__/api').paint()", dependencies=["art"]), allow_missing=("art",))
    with pytest.raises(FactorioError, match=r"a mod that was left out \(art\)"):
        load(mod(data="art_library.paint()", dependencies=["art"]), allow_missing=("art",))


@pytest.mark.parametrize(
    "saved",
    [
        pytest.param("return 'é'".encode("utf-8-sig"), id="B5"),
        "return 'é'".encode("utf-16"),
        "return 'é'".encode("utf-16-le"),
        "-- café\r\nreturn 'é'\r\n".encode("latin-1"),
    ],
)
def test_files_as_people_save_them(run, saved):
    assert run("return require 'dossier é/a b'", files={"dossier é/a b.lua": saved}) == "é"


def test_the_files_that_ran_are_noted(mod, load):
    raw = load(mod(data="require 'used'", settings="local a", files={"used.lua": "", "control.lua": ""}))
    own = {file.removeprefix("__test-mod__/") for file in raw.files_run if not file.startswith("__core__/")}
    assert own == {"data.lua", "settings.lua", "used.lua"}


def test_a_left_out_mod_is_present_only_for_those_that_require_it(mod, load):
    def seeing(name):
        return f"""
            local listed = false
            for other in pairs(mods) do listed = listed or other == "gone" end
            local has_file = pcall(require, "__gone__/a")
            data:extend{{{{type = "t", name = "{name}", sees = {{mods.gone or false, listed, has_file}}}}}}
        """

    first = mod("first", data=seeing("first"), dependencies=["? gone"])
    pack = mod("pack", data=seeing("pack"), dependencies=["gone >= 1.2.0", "first"])
    last = mod("last", data=seeing("last"), dependencies=["pack"])
    found = load(first, pack, last, allow_missing=("gone",)).prototypes["t"]
    unseen = [False, False, False]
    assert {name: one["sees"] for name, one in found.items()} == {
        "first": unseen,
        "pack": ["1.2.0", True, True],
        "last": unseen,
    }
