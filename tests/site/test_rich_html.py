import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markupsafe import Markup

from mkdocs_factorio.site.rich_html import rich_html


def icon(ref):
    return Markup('<a class="i" href="{}/{}"></a>').format(*ref)


def named(ref):
    return Markup('<a href="x">{}</a>').format(ref.name.capitalize())


@pytest.mark.parametrize(
    ("text", "html"),
    [
        ("<b>&\n[note]", "&lt;b&gt;&amp;<br>[note]"),
        ("[color=#ff0000]a", '<span class="fx-colour" style="--fx-c:#ff0000">a</span>'),
        ("[color=white]a[color=250,250,250]b[/color][/color][/color]", "ab"),
        ('[color=red" onclick="x]a[font="><script>]b', "ab"),
        ("[font=default-bold]a[/font]b", '<span style="font-weight:600">a</span>b'),
        ("[img=item.a]", '<a class="i" href="item/a"></a>'),
        ("a [virtual-signal=signal-A] b", "a b"),
    ],
)
def test_html(text, html):
    assert rich_html(text, icon) == html


@pytest.mark.parametrize(
    ("text", "shown"),
    [("Melt [item=wax] now", "Melt Wax now"), ("Melt [item=wax]wax", "Melt wax"), ("Melt [img=item/wax]", "Melt")],
)
def test_a_tag_that_stands_in_for_a_word_is_named(text, shown):
    assert rich_html(text, icon, named=named).striptags() == shown


def test_without_links_there_is_no_anchor():
    assert rich_html("[item=a]", icon, links=False) == '<span class="i"></span>'


PIECES = ["[color=red]", "[color=", "[font=", "bold", "[/color]", "[.font]", "[item=", "[img=", *"[]<>&\"',/1\n "]


@settings(derandomize=True, deadline=None, max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=25).map("".join))
def test_any_text_gives_balanced_html_of_our_own_elements(text):
    html = str(rich_html(text, icon, named=named)).replace("<br>", "<br/>")
    for element in ElementTree.fromstring(f"<span>{html}</span>").iter():
        assert element.tag in ("span", "a", "br")
        assert set(element.attrib) <= {"class", "style", "href"}
        assert re.fullmatch(r"(--fx-c:#[0-9a-f]{6};?)?(font-weight:600)?", element.get("style", ""))
