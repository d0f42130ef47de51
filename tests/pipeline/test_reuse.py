"""Work that one command or reload leaves for the next."""

import pytest

from mkdocs_factorio.pipeline import comparing
from mkdocs_factorio.pipeline.comparing import diff_against
from mkdocs_factorio.pipeline.config import read_config
from mkdocs_factorio.pipeline.project import Project
from mkdocs_factorio.plugin.reloading import Reloader
from tests.support.games import game_folder
from tests.support.inline import write_mod
from tests.support.sites import build_site, run, words

ITEM = 'data:extend{{type="item", name="%s", stack_size=%d}}'


def test_a_second_comparison_reuses_the_dump_of_each_unchanged_side(tmp_path, monkeypatch):
    monkeypatch.setenv("MKDOCS_FACTORIO_CACHE", str(tmp_path / "cache"))
    old, new = (
        write_mod(tmp_path / side, data=ITEM % (side, 5) + ITEM % ("a", len(side))) for side in ("old", "newer")
    )
    dump, dumped = Project.dump, []
    monkeypatch.setattr(Project, "dump", lambda project: dumped.append(project) or dump(project))

    def diff():
        return diff_against(Project(read_config(new, {"game": "none"})), str(old))

    cold = diff()
    assert cold.introduced[0].fault
    assert cold.fixed[0].fault
    assert (diff(), len(dumped)) == (cold, 2)
    (new / "data.lua").write_text((old / "data.lua").read_text())
    assert (diff().differs, len(dumped)) == (False, 3)


def test_a_preview_dumps_nothing_that_diff_has(tmp_path, monkeypatch):
    old, new = (write_mod(tmp_path / side, data=ITEM % ("a", len(side))) for side in ("old", "newer"))
    run("diff", new, "--game", "none", "--against", old, cwd=tmp_path)
    monkeypatch.delattr(Project, "dump")
    assert "Stack size" in words(build_site(new, "--game", "none", "--against", old, cwd=tmp_path), "changes.html")


def test_a_side_from_another_process_equals_our_own(tmp_path, monkeypatch):
    old, new = (write_mod(tmp_path / side, data=ITEM % ("a", len(side))) for side in ("old", "newer"))
    config = read_config(new, {"game": str(game_folder("2.0"))})
    dump, dumped = Project.dump, []
    monkeypatch.setattr(Project, "dump", lambda project: dumped.append(project) or dump(project))
    shared = diff_against(Project(config), str(old))
    assert (shared.differs, len(dumped)) == (True, 1)
    monkeypatch.setattr(comparing, "_cached_dump", lambda _project: None)
    monkeypatch.setattr("sys.executable", "absent-python")
    assert (diff_against(Project(config), str(old)), len(dumped)) == (shared, 3)


@pytest.mark.parametrize(("edited", "is_kept"), [("test-mod", True), ("library", False)])
def test_a_reload_keeps_the_game_without_the_mod_until_that_changes(tmp_path, edited, is_kept):
    library = write_mod(tmp_path, "library", data=ITEM % ("b", 1))
    mod = write_mod(tmp_path, data=ITEM % ("a", 1))
    config, reloader = read_config(mod, {"game": "none", "with": [str(library)]}), Reloader()
    reloader.load(config, True, None)
    before = reloader._project.baseline
    (tmp_path / edited / "data.lua").write_text(ITEM % ("c", 22))
    reloader.load(config, True, None)
    assert "b" in before.game.items
    assert (reloader._project.baseline is before, "c" in reloader._project.baseline.game.items) == (
        is_kept,
        not is_kept,
    )
