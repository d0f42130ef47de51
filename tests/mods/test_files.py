import os
import pickle
import stat
import zipfile
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from mkdocs_factorio.errors import FactorioError
from mkdocs_factorio.mods.zip_files import Archive
from mkdocs_factorio.options import Limits
from tests.support.inline import write_mod
from tests.support.mod_files import resolve, write_zip, zip_entries, zip_mod

needs_links = pytest.mark.skipif(os.name == "nt", reason="making links needs a privilege on Windows")


def files_of(path, **options):
    return resolve(path, **options).mods[0].files


@pytest.fixture(params=["folder", "zip"])
def files(request, tmp_path):
    (tmp_path / "outside.lua").write_text("outside")
    folder = write_mod(tmp_path, "a", data="inside", files={"sub/é.lua": "accent", ".git/config": "private"})
    entries = {**zip_entries(folder, "a/"), "outside.lua": "outside", "a/../outside.lua": "outside"}
    return files_of(folder if request.param == "folder" else write_zip(tmp_path / "a_1.0.0.zip", entries))


def test_reads_and_lists(files):
    assert files.paths() == ["data.lua", "info.json", "sub/é.lua"]
    assert files.read("sub//./é.lua") == files.read("sub\\é.lua") == b"accent"


def test_nothing_outside_can_be_read(files, tmp_path):
    attempts = ["../outside.lua", "sub/../../outside.lua", "..\\outside.lua", str(tmp_path / "outside.lua")]
    for path in [*attempts, ".git/config", "", "sub", "a\0b", "x" * 5000, "data.lua/x", "C:/data.lua"]:
        assert files.read(path) is None, path


def test_files_can_go_to_another_process(files):
    files.read("data.lua")
    assert pickle.loads(pickle.dumps(files)).read("data.lua") == b"inside"


@needs_links
def test_links_work_inside_the_mod_only(tmp_path, caplog):
    mod = write_mod(tmp_path, "a", files={"lib/x.lua": "x"})
    (tmp_path / "outside.lua").write_text("outside")
    for name, target in {"in.lua": "lib/x.lua", "alias": "lib", "out.lua": "../outside.lua", "up": ".."}.items():
        (mod / name).symlink_to(target)
    (mod / "lib" / "loop").symlink_to("..")
    (mod / "self").symlink_to("self")
    (tmp_path / "linked-mod").symlink_to(mod)
    files = files_of(tmp_path / "linked-mod")
    assert files.paths() == ["alias/x.lua", "in.lua", "info.json", "lib/x.lua"]
    assert [files.read(path) for path in ("in.lua", "out.lua", "up/outside.lua", "self")] == [b"x", None, None, None]
    assert "out.lua: not read, because a link may not lead out of the mod" in caplog.text


def test_a_link_in_a_zip_is_no_file(tmp_path):
    link = zipfile.ZipInfo("a/data.lua")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    path = zip_mod(tmp_path, "a")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(link, "../outside.lua")
    assert files_of(path).read("data.lua") is None


def test_a_repository_s_other_folders_are_not_walked(tmp_path):
    others = [".venv/x.lua", "env/pyvenv.cfg", "env/lib/x.lua", "node_modules/x.lua", "docs/page.md"]
    others += ["site/404.html", "site/recipes/x.html", "public/sitemap.xml", "public/icons/x.png"]
    mod = write_mod(tmp_path, files=dict.fromkeys([*others, "docs/tips.lua", "graphics/x.png"], "x"))
    assert files_of(mod).paths() == ["docs/tips.lua", "graphics/x.png", "info.json"]


@pytest.mark.parametrize(
    ("limits", "message"),
    [(Limits(zip_entries=1), r"2 entries, over the limit of 1 \(zip_entries\)"), (Limits(zip_mib=1), "1 MiB .zip_mib")],
)
def test_zip_limits_name_the_mod_and_the_limit(tmp_path, limits, message):
    with pytest.raises(FactorioError, match=rf"big_1\.0\.0\.zip.*{message}"):
        resolve(zip_mod(tmp_path, "big", files={"zeros": bytes(2**21)}), limits=limits)


def test_a_cut_off_zip(tmp_path):
    path = zip_mod(tmp_path, "a")
    path.write_bytes(path.read_bytes()[:60])
    with pytest.raises(FactorioError, match=r"a_1\.0\.0\.zip: cannot be opened as a zip"):
        resolve(path)


def test_a_damaged_entry(tmp_path):
    path = zip_mod(tmp_path, "a")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("a/data.lua", "original")
        archive.writestr("a/other.lua", "x", zipfile.ZIP_BZIP2)
    path.write_bytes(path.read_bytes().replace(b"original", b"tampered"))
    with pytest.raises(FactorioError, match=r"data\.lua is damaged"):
        files_of(path).read("data.lua")
    with pytest.raises(FactorioError, match="unusual method"):
        files_of(path).read("other.lua")


def test_one_table_of_contents_serves_every_read_and_thread(tmp_path, monkeypatch):
    contents = {f"a/{number}.lua": str(number).encode() * 5000 for number in range(100)}
    archive = Archive(write_zip(tmp_path / "a.zip", contents), Limits())
    assert archive.names() == sorted(contents)
    monkeypatch.setattr(zipfile, "ZipFile", lambda *_: pytest.fail("The table of contents was read again"))
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(archive.read, contents)) == list(contents.values())


def test_a_zip_is_not_held_open_and_may_be_replaced(tmp_path):
    path = tmp_path / "a.zip"
    archive = Archive(path, Limits())
    for content in (b"first", b"the second"):
        with zipfile.ZipFile(tmp_path / "new.zip", "w") as new:
            new.writestr("a/data.lua", content)
        (tmp_path / "new.zip").replace(path)
        assert archive.read("a/data.lua") == content
        assert str(path) not in [file.path for file in psutil.Process().open_files()]
