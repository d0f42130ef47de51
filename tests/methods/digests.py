"""Splits a dump into the results of each part, and reduces those to digests that hold on every platform."""

import hashlib
import json

from mkdocs_factorio.analysis.dump.methods import METHODS, incomparable_keys

_SECTIONS = ("recipes", "technologies", "items", "fluids", "machines", "settings")
# These are digests of numbers that were not rounded, so only their presence counts.
_DIGEST_KEYS = ("icon", "map_generation")
# This only points to the causes of a change, so a diff never reports it and it needs no number.
_UNREPORTED_KEY = "cost_steps"
_SMALLEST_NUMBER = 1e-9
# Numbers such as 1.0625 lie just between two roundings, where the last bit would decide. Scaled by this, they do not.
_AWAY_FROM_TIES = 1.0137281946


def rounded(value):
    """Return a copy of a JSON value whose numbers have four digits, since platforms differ in the last ones."""
    if isinstance(value, dict):
        return {key: rounded(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [rounded(entry) for entry in value]
    if isinstance(value, int | float) and not isinstance(value, bool):
        return "0" if abs(value) < _SMALLEST_NUMBER else f"{value / _AWAY_FROM_TIES:.4g}"
    return value


def _keys_worked_out_by(part):
    return incomparable_keys({"methods": METHODS}, {"methods": {**METHODS, part: METHODS[part] + 1}})


def results_by_part(dump):
    """Return what each part contributed to a dump. The wording of findings is no result."""
    part_of_key = {key: part for part in ("figures", "progression", "costs") for key in _keys_worked_out_by(part)}
    results = {part: {} for part in METHODS}
    sections = {section: dump[section] for section in _SECTIONS} | dump["others"]
    for section, records in sections.items():
        for name, record in records.items():
            for key, value in record.items():
                if key == _UNREPORTED_KEY:
                    continue
                part = part_of_key.get(key, "records")
                results[part][f"{section}/{name}/{key}"] = bool(value) if key in _DIGEST_KEYS else value
    findings = [[finding[key] for key in ("rule", "type", "name", "severity", "root")] for finding in dump["findings"]]
    results["findings"] = sorted(findings)
    return results


def digests_by_part(dump):
    digests = {}
    for part, results in results_by_part(dump).items():
        text = json.dumps(rounded(results), sort_keys=True)
        digests[part] = hashlib.sha256(text.encode()).hexdigest()[:16]
    return digests
