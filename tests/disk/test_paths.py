from pathlib import Path

import pytest

from mkdocs_factorio.disk import paths


@pytest.mark.parametrize(
    ("path", "extended"),
    [
        ("C:/mods/old/../my-mod", r"\\?\C:\mods\my-mod"),
        (r"\\server\share\mods", r"\\?\UNC\server\share\mods"),
        (r"\\?\C:\mods", r"\\?\C:\mods"),
    ],
)
def test_the_extended_form_of_a_windows_path(path, extended):
    assert paths.extended_length(path) == extended


def hold_open(monkeypatch, refusals):
    replace, left = Path.replace, iter(range(refusals))

    def refusing(source, target):
        if next(left, None) is not None:
            raise PermissionError(13, "in use")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    monkeypatch.setattr(paths.time, "sleep", lambda _seconds: None)


def test_a_file_that_is_open_for_a_moment_is_replaced(tmp_path, monkeypatch):
    (tmp_path / "new").write_text("new")
    hold_open(monkeypatch, 3)
    paths.replace_file(tmp_path / "new", tmp_path / "old")
    assert (tmp_path / "old").read_text() == "new"


def test_a_file_that_stays_open_is_an_error(tmp_path, monkeypatch):
    hold_open(monkeypatch, 100)
    with pytest.raises(PermissionError):
        paths.replace_file(tmp_path / "new", tmp_path / "old")


def test_an_atomic_write_shows_the_old_file_until_the_new_one_is_whole(tmp_path, monkeypatch):
    (tmp_path / "file").write_text("old")
    hold_open(monkeypatch, 3)
    with paths.atomic_write(tmp_path / "file") as temporary:
        temporary.write_text("new")
        assert (tmp_path / "file").read_text() == "old"
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"file": "new"}


@pytest.mark.parametrize("error", [KeyboardInterrupt, PermissionError])
def test_a_failed_atomic_write_leaves_the_folder_as_it_was(tmp_path, monkeypatch, error):
    (tmp_path / "file").write_text("old")
    hold_open(monkeypatch, 100)
    with pytest.raises(error), paths.atomic_write(tmp_path / "file") as temporary:
        temporary.write_text("half")
        if error is KeyboardInterrupt:
            raise error
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"file": "old"}
