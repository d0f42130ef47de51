import json
import shutil

from tests.support.games import EXAMPLE_MOD
from tests.support.sites import run


def root_findings(tmp_path, edit):
    folder = shutil.copytree(EXAMPLE_MOD, tmp_path / "mod")
    (folder / "data-final-fixes.lua").write_text(edit)
    findings = json.loads(run("check", folder, "--game", "none", "--format", "json").stdout)["findings"]
    return [finding for finding in findings if finding["root"]]


def test_two_items_made_of_each_other_are_one_circle(tmp_path):
    edit = 'table.insert(data.raw.recipe.mainspring.ingredients, {type="item", name="clockwork-bee", amount=1})'
    (finding,) = root_findings(tmp_path, edit)
    assert "by having it already" in finding["message"]


def test_a_mods_own_pack_needs_one_of_its_own_labs(tmp_path):
    findings = root_findings(tmp_path, "table.remove(data.raw.lab.study.inputs)")
    assert {finding["rule"] for finding in findings} == {"no-lab"}
