from mkdocs_factorio.model.scripts.branches import Branches
from mkdocs_factorio.model.scripts.files import ScriptFile
from tests.support.models import mod


def test_a_branch_for_a_left_out_mod_runs_only_in_a_mod_that_requires_it():
    game = mod(data="", dependencies=["art"], options={"allow_missing": ("art",)})
    source = b"if mods.art then paint() end"
    skipped = [
        list(Branches(game).skipped(ScriptFile(name, "data.lua", source)))
        for name in (*game.mod_set.documented, "other")
    ]
    assert skipped == [[], [(0, source.index(b"end"))]]
