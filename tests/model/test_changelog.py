import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_factorio.model.changelog import ChangelogRelease, read_changelog

RULE = "-" * 99


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            f"{RULE}\nVersion: 1.1.0\nDate: 1. 2. 2024\n"
            "  Features:\n    - One\n      goes on:\n      - nested\n    - Two\n"
            f"  Bugfixes:\n    - Version: 3 works\n{RULE}\nVersion: 1.0.0\n",
            [
                (
                    "1.1.0",
                    "1. 2. 2024",
                    (("Features", ("One\ngoes on:\n- nested", "Two")), ("Bugfixes", ("Version: 3 works",))),
                ),
                ("1.0.0", "", ()),
            ],
        ),
        ("\ufeff-----\r\nversion:0.1\r\nInfo:\r\n\t- Tabs \r\n* Stars", [("0.1", "", (("Info", ("Tabs", "Stars")),))]),
        (
            "Notes first\nv2.0.1\nJust words",
            [("", "", (("", ("Notes first",)),)), ("2.0.1", "", (("", ("Just words",)),))],
        ),
        ("", []),
    ],
)
def test_reading(text, expected):
    assert list(read_changelog(text)) == [ChangelogRelease(*release) for release in expected]


@settings(derandomize=True, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["", "  ", "    ", "      ", "\t"]),
            st.sampled_from(["{}", "- {}", "{}:", "Version: {}", "Date: {}", RULE + "\n{}"]),
        )
    )
)
def test_no_text_is_lost(lines):
    text = "\n".join(indent + form.format(f"word{index}") for index, (indent, form) in enumerate(lines))
    assert set(re.findall(r"word\d+", repr(read_changelog(text)))) == {f"word{index}" for index in range(len(lines))}
