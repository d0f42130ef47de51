import gzip
import json

import pytest

from mkdocs_factorio.api.source import find_api, read_api
from mkdocs_factorio.errors import FactorioError
from tests.support.api import entry, struct, write_api


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"stage": "runtime", "classes": []}', "this is the runtime API"),
        (b'{"recipe": {"gear": {}}, "item": {}}', "a dump of the game's data.raw"),
        (b'{"format": 1, "recipes": {}}', "the output of `mkdocs-factorio dump`"),
        (b'{"name": "a", "version": "1.0.0"}', "a mod's info.json"),
        (b"[1]", "some other JSON"),
        (b'{"stage": "prototype",\n oops: 1}', "damaged at line 2"),
        (b"<!DOCTYPE html>", "a web page"),
        (gzip.compress(b"{}", mtime=0), "a gzip archive"),
        (b"\x89PNG\xff", "not JSON"),
        (b"", "empty"),
        (b'{"stage": "prototype"}', "application_version"),
        (b'{"stage": "prototype", "application_version": "2.0.7", "prototypes": 3}', "no prototype or type"),
    ],
)
def test_a_wrong_file_is_named_for_what_it_is(tmp_path, content, message):
    (file := tmp_path / "api.json").write_bytes(content)
    with pytest.raises(FactorioError, match=message) as raised:
        read_api(file)
    assert raised.value.file == str(file)


def test_json_cut_off_anywhere(tmp_path):
    file = write_api(tmp_path, [entry("A", abstract=False, order=1.5, description='"é"')])
    whole = file.read_bytes().replace(b"A", "→".encode())
    for length in range(1, len(whole)):
        file.write_bytes(whole[:length])
        with pytest.raises(FactorioError, match="cut off"):
            read_api(file)


def test_a_path_without_the_file(tmp_path):
    with pytest.raises(FactorioError, match="no such file"):
        read_api(tmp_path / "absent")
    (tmp_path / "runtime-api.json").write_text("{}")
    with pytest.raises(FactorioError, match="only runtime-api"):
        read_api(tmp_path)


def test_a_byte_order_mark(tmp_path):
    file = write_api(tmp_path)
    file.write_bytes(b"\xef\xbb\xbf" + file.read_bytes())
    assert read_api(file).game_version == "2.0.77"


def test_a_newer_format_warns_and_is_read_as_far_as_it_can_be(tmp_path, caplog):
    types = [struct("A", entry("kept", {"complex_type": "set"}), {"name": "typeless"}), 7]
    api = read_api(write_api(tmp_path, types=types, api_version=7))
    assert [each.name for each in api.definitions["A"].properties] == ["kept"]
    version, kind, skipped = caplog.messages
    assert "api_version is 7" in version
    assert "complex type 'set'" in kind
    assert "typeless, types[2]" in skipped


def test_the_runtime_file_beside_it_gives_names_and_the_defines_of_old_formats(tmp_path):
    write_api(tmp_path, api_version=4)
    classes = [entry("LuaKettle", base_classes=["LuaVessel"], methods=[entry("boil")])]
    runtime = {"stage": "runtime", "application_version": "1.1.101", "api_version": 4, "classes": classes}
    (tmp_path / "runtime-api.json").write_text(json.dumps({**runtime, "defines": [entry("heat")]}))
    api = read_api(tmp_path)
    assert (api.runtime["LuaKettle"].parent, api.runtime["LuaKettle"].members) == ("LuaVessel", ("boil",))
    assert [define.name for define in api.defines] == ["defines.heat"]


def test_a_broken_runtime_file_only_warns(tmp_path, caplog):
    write_api(tmp_path)
    (tmp_path / "runtime-api.json").write_text('{"stage": "run')
    assert read_api(tmp_path).runtime == {}
    assert "runtime-api.json: the JSON is cut off" in caplog.text


def test_only_pictures_beside_the_json_are_taken(tmp_path):
    names = ("../outside.png", "prototype-api.json", "inside.png")
    write_api(tmp_path / "doc", [entry("A", images=[{"filename": name} for name in names])])
    for file in ("outside.png", "doc/inside.png"):
        (tmp_path / file).write_bytes(b"")
    assert read_api(tmp_path / "doc").images == {"inside.png": tmp_path / "doc/inside.png"}


def test_an_installs_documentation_is_found(tmp_path):
    (tmp_path / "data").mkdir()
    assert find_api(tmp_path / "data") is None
    file = write_api(tmp_path / "doc-html")
    assert find_api(tmp_path / "data").samefile(file)
    assert "KettlePrototype" in read_api(tmp_path).definitions
