import os

import pytest

from mkdocs_factorio import cache
from mkdocs_factorio.cache import Cache, digest


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_results_are_kept_for_the_code_that_made_them(folder):
    Cache("kind", "errors.py").put("key", b"result")
    assert Cache("kind", "errors.py").get("key") == b"result"
    assert Cache("kind", "formula.py").get("key") is None


def test_a_source_file_that_was_moved_is_an_error(folder):
    with pytest.raises(FileNotFoundError, match=r"moved\.py"):
        Cache("kind", "errors.py", "moved.py")


def test_a_cut_off_entry_is_a_miss(folder):
    Cache("kind").put("key", b"a long result")
    (entry,) = folder.rglob("key")
    entry.write_bytes(entry.read_bytes()[:-3])
    assert Cache("kind").get("key") is None


def test_a_cache_that_cannot_be_written_is_no_error(folder):
    folder.write_text("a file, not a folder")
    Cache("kind").put("key", b"result")
    assert Cache("kind").get("key") is None


def test_parts_of_a_key_do_not_run_together():
    assert digest("ab", "c") != digest("a", "bc")


def test_results_of_other_versions_go_once_they_are_old(folder):
    for code in ("errors.py", "formula.py"):
        Cache("kind", code).put("key", code.encode())
    (old,) = (entry.parent for entry in folder.rglob("key") if entry.read_bytes().endswith(b"errors.py"))
    os.utime(old, (0, 0))
    Cache("kind", "messages.py").put("key", b"new")
    assert [Cache("kind", code).get("key") for code in ("errors.py", "formula.py")] == [None, b"formula.py"]


def test_small_results_push_out_the_oldest_too_and_seldom_list_the_folder(folder, monkeypatch):
    monkeypatch.setattr(cache, "_MOST_BYTES_OF_A_KIND", 100 * 4096)
    monkeypatch.setattr(cache, "_TRIMS_PER_FILLING", 10)
    trims, trim = [], cache._trim
    monkeypatch.setattr(cache, "_trim", lambda place: trims.append(place) or trim(place))
    for number in range(400):
        Cache("kind").put(f"key{number}", b"small")
    assert 100 <= len(list(folder.rglob("key*"))) < 140
    assert (Cache("kind").get("key0"), Cache("kind").get("key399")) == (None, b"small")
    assert len(trims) < 60


def test_large_results_push_out_the_oldest(folder, monkeypatch):
    monkeypatch.setattr("mkdocs_factorio.cache._MOST_BYTES_OF_A_KIND", 700_000)
    for age, key in enumerate("abcde"):
        Cache("kind").put(key, bytes(300_000))
        os.utime(next(folder.rglob(key)), (age, age))
    assert [key for key in "abcde" if Cache("kind").get(key)] == ["c", "d", "e"]
