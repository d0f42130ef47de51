import os

import pytest

from mkdocs_factorio.disk.inputs import Inputs, file_content, recording
from mkdocs_factorio.disk.scratch import scratch_folder
from mkdocs_factorio.mods.files import FolderFiles
from mkdocs_factorio.speed.worker import Worker


@pytest.fixture
def file(tmp_path):
    (tmp_path / "data.lua").write_text("one")
    return tmp_path / "data.lua"


def test_a_file_counts_by_its_content(file):
    with recording() as inputs:
        file_content(file)
    file.unlink()
    file.write_text("one")
    assert inputs.is_current()
    file.write_text("three")
    assert not inputs.is_current()


def test_a_stored_record_sees_an_edit_that_keeps_size_and_time(file):
    with recording() as inputs:
        file_content(file)
    assert Inputs.from_json(inputs.to_json()).is_current()
    status = file.stat()
    file.write_text("two")
    os.utime(file, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert not Inputs.from_json(inputs.to_json()).is_current()


def test_a_file_that_was_not_found_counts_too(tmp_path):
    with recording() as inputs, pytest.raises(FileNotFoundError):
        file_content(tmp_path / "absent")
    assert inputs.is_current()
    (tmp_path / "absent").touch()
    assert not inputs.is_current()


def test_a_file_that_was_read_in_two_states_is_never_current(file):
    with recording() as inputs:
        file_content(file)
        file.write_text("three")
        file_content(file)
    assert not inputs.is_current()
    file.write_text("one")
    assert not inputs.is_current()


def test_a_listing_counts_only_by_what_was_asked_for(file):
    with recording() as inputs:
        FolderFiles(file.parent).paths(".lua")
    (file.parent / "new").mkdir()
    (file.parent / "new" / "data.lua~").touch()
    assert inputs.is_current()
    (file.parent / "new" / "more.lua").touch()
    assert not inputs.is_current()


def test_a_part_of_the_record_ignores_the_rest(file, tmp_path):
    (tmp_path / "data").mkdir()
    with recording() as inputs:
        file_content(file)
    file.write_text("three")
    assert inputs.inside([tmp_path / "data"]).is_current()
    assert not inputs.inside([tmp_path]).is_current()


def test_what_the_second_process_reads_is_recorded(file):
    with recording() as inputs, Worker() as worker:
        assert worker.submit(file_content, file).result() == b"one"
    assert inputs.is_current()
    file.write_text("three")
    assert not inputs.is_current()


def test_our_own_temporary_files_are_no_input():
    with recording() as inputs, scratch_folder() as scratch:
        (scratch / "copy.zip").write_text("one")
        file_content(scratch / "copy.zip")
    assert inputs.is_current()
