"""Holds today's digests against the recorded ones, and says when they may be recorded anew."""

import json
from pathlib import Path

from mkdocs_factorio.analysis.dump.methods import METHODS
from tests.methods.digests import digests_by_part
from tests.methods.samples import SAMPLES, dump_of, input_digest

RECORDING = Path(__file__).with_name("recording.json")
# The numbers of the latest release. 0 stands for a part that it did not have. At a release, copy METHODS here.
RELEASED = {"records": 2, "progression": 2, "costs": 2, "findings": 2, "figures": 0}


def read_recording():
    return json.loads(RECORDING.read_text(encoding="utf-8"))


def current_recording(names=tuple(SAMPLES)):
    """Return today's method numbers and, for each of these samples, the digests of its input and its results."""
    samples = {name: {"input": input_digest(name), **digests_by_part(dump_of(name))} for name in names}
    return {"methods": dict(METHODS), "samples": samples}


def refusals(recorded, current):
    """Return a message for each part that needs a higher number before `current` may replace `recorded`."""
    messages = []
    for part, number in current["methods"].items():
        if number > RELEASED[part]:
            continue
        changed = []
        for name, digests in current["samples"].items():
            earlier = recorded["samples"].get(name)
            if earlier and earlier["input"] == digests["input"] and earlier[part] != digests[part]:
                changed.append(name)
        if changed or number != recorded["methods"][part]:
            messages.append(
                f"The results of '{part}' are not those of the released method {RELEASED[part]}"
                f" (in: {', '.join(changed) or 'its number'}). If you meant that, set '{part}' to {RELEASED[part] + 1}"
                " in analysis/dump/methods.py and run `python -m tests.methods`."
                " To see what changed, compare the output of `python -m tests.methods SAMPLE` before and after."
            )
    return messages
