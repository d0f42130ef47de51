"""Results change only together with the number of their method."""

import copy

import pytest
from click.testing import CliRunner

from mkdocs_factorio.analysis.dump.methods import METHODS
from mkdocs_factorio.analysis.silencing import RULES
from tests.methods import __main__ as command
from tests.methods import recording
from tests.methods.digests import digests_by_part, rounded
from tests.methods.recording import RELEASED, current_recording, read_recording, refusals
from tests.methods.samples import SAMPLES, dump_of

RECORD_ANEW = "A sample, a number or the results of an unreleased method changed: run `python -m tests.methods`."


@pytest.mark.parametrize("name", SAMPLES)
def test_results_are_those_recorded_for_their_method(name):
    recorded, current = read_recording(), current_recording([name])
    if messages := refusals(recorded, current):
        pytest.fail("\n".join(messages), pytrace=False)
    assert current["methods"] == recorded["methods"], RECORD_ANEW
    assert current["samples"][name] == recorded["samples"].get(name), RECORD_ANEW


def test_the_samples_have_a_finding_of_every_rule():
    assert {finding["rule"] for finding in dump_of("faults")["findings"]} == set(RULES)


@pytest.mark.parametrize(
    ("part", "edit"),
    [
        ("records", lambda dump: dump["recipes"]["statue"].update(time=0.51)),
        ("progression", lambda dump: dump["recipes"]["bronze"]["tier"].clear()),
        ("costs", lambda dump: dump["recipes"]["statue"]["raw_cost"].pop()),
        ("findings", lambda dump: dump["findings"][0].update(severity="error")),
    ],
)
def test_a_change_shows_in_the_digest_of_its_part_alone(part, edit):
    dump = copy.deepcopy(dump_of("industry"))
    before = digests_by_part(dump)
    edit(dump)
    assert [name for name, digest in digests_by_part(dump).items() if digest != before[name]] == [part]


@pytest.mark.parametrize("number", [0, 1, 1.0625, 0.15625, 12345, 2 / 3])
def test_rounding_hides_the_last_digits_but_not_a_change_of_one_in_five_hundred(number):
    assert rounded(number - 1e-11) == rounded(number) == rounded(number + 1e-11) != rounded(number * 1.002 + 1e-6)


def with_costs(number, results, sample_input="same"):
    digests = {"input": sample_input, **dict.fromkeys(METHODS, "same"), "costs": results}
    return {"methods": RELEASED | {"costs": RELEASED["costs"] + number}, "samples": {"example": digests}}


@pytest.mark.parametrize(
    ("recorded", "current", "is_allowed"),
    [
        pytest.param(with_costs(0, "old"), with_costs(0, "new"), False, id="released number"),
        pytest.param(with_costs(0, "old"), with_costs(1, "new"), True, id="raised number"),
        pytest.param(with_costs(1, "old"), with_costs(1, "new"), True, id="unreleased number"),
        pytest.param(with_costs(1, "new"), with_costs(0, "new"), False, id="number lowered again"),
        pytest.param(with_costs(0, "old"), with_costs(0, "new", "edited"), True, id="edited sample"),
    ],
)
def test_other_results_are_recorded_only_under_an_unreleased_number(
    tmp_path, monkeypatch, recorded, current, is_allowed
):
    file = tmp_path / recording.RECORDING.name
    monkeypatch.setattr(command, "RECORDING", file)
    monkeypatch.setattr(command, "read_recording", lambda: recorded)
    monkeypatch.setattr(command, "current_recording", lambda: current)
    result = CliRunner().invoke(command.main, catch_exceptions=False)
    assert (result.exit_code, file.exists()) == ((0, True) if is_allowed else (1, False))
    assert is_allowed or f"set 'costs' to {RELEASED['costs'] + 1} in analysis/dump/methods.py" in result.output
