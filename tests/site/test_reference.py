import json
import re
from functools import cached_property
from html import unescape
from html.parser import HTMLParser
from urllib.parse import unquote, urldefrag, urljoin

import pytest

from mkdocs_factorio.api.links import LinkResolver
from mkdocs_factorio.api.source import read_api
from mkdocs_factorio.site.reference.pages import reference_assets, reference_pages
from mkdocs_factorio.site.templating import template_environment
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.text.language import ENGLISH
from tests.support.api import array, entry, literal, struct, union, write_api
from tests.support.games import reference

ORIGIN = "https://site.invalid/"
TAG_WITH_ATTRIBUTES = re.compile(r"<[a-z][a-z0-9]*\s[^<>]*>")
ID = re.compile(r'\sid="([^"]*)"')
ADDRESS = re.compile(r'\s(?:href|src)="([^"]*)"')


class Page:
    """A rendered page. Ids and links are found by patterns, since a parser takes longer than rendering does."""

    def __init__(self, spec, suffix):
        self.spec = spec
        self.url = urljoin(ORIGIN, Urls("", suffix).page(spec.path))
        self.html = spec.render(Urls.of_page(spec.path, suffix))
        tags = "".join(TAG_WITH_ATTRIBUTES.findall(self.html))
        self.ids = [unescape(anchor) for anchor in ID.findall(tags)]
        addresses = ADDRESS.findall(tags)
        resolved = {address: urljoin(self.url, unescape(address)) for address in set(addresses)}
        self.links = [resolved[address] for address in addresses]

    @cached_property
    def text(self):
        parser = TextParser()
        parser.feed(self.html)
        return " ".join("".join(parser.texts).split())


class TextParser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.texts = []

    def handle_starttag(self, tag, attrs):
        if tag in ("td", "dd", "dt"):
            self.texts.append(" ")

    def handle_data(self, data):
        self.texts.append(data)


def build(path, suffix=".html"):
    api = read_api(path)
    specs = reference_pages(api, LinkResolver("2.0", None, api, local=True), template_environment(), ENGLISH)
    return {spec.path: Page(spec, suffix) for spec in specs}


def dead_links(pages):
    anchors = {page.url: {"", *page.ids} for page in pages.values()}
    links = {link for page in pages.values() for link in page.links}
    links |= {f"{page.url}#{found.anchor}" for page in pages.values() for found in page.spec.search}
    return sorted(
        link
        for link in links
        if not re.match(r"https?://(?!site\.invalid)", link)
        and unquote(urldefrag(link).fragment) not in anchors.get(urldefrag(link).url, ())
    )


@pytest.mark.parametrize(
    ("version", "suffix"), [("1.1.101", ".html"), ("1.1.110", "/"), ("2.0.77", ".html"), ("2.1.9", "/")]
)
def test_wubes_files_render_whole_with_no_dead_link_and_no_warning(version, suffix, caplog):
    folder = reference(f"api/{version}")
    pages = build(folder, suffix)
    assert caplog.messages == []
    assert dead_links(pages) == []
    assert [path for path, page in pages.items() if re.search(r"(prototype|runtime|auxiliary):\w", page.html)] == []
    assert [path for path, page in pages.items() if len(page.ids) != len(set(page.ids))] == []

    document = json.loads((folder / "prototype-api.json").read_bytes())
    for kind in ("prototypes", "types"):
        written = sorted(document[kind], key=lambda each: each["order"])
        assert [name for name in pages[f"api/{kind}/index"].ids if name != "api-tree"] == [e["name"] for e in written]
        for definition in written:
            page = pages[f"api/{kind}/{definition['name']}"]
            names = [each["name"] for each in sorted(definition.get("properties", ()), key=lambda each: each["order"])]
            assert [name for name in page.ids if name in names] == names
            assert {"", *names} <= {found.anchor for found in page.spec.search}
    assert "defines.control_behavior.type.inserter" in pages["api/defines"].ids
    assert "spawnable" in pages["api/types/ItemPrototypeFlags"].ids


@pytest.fixture
def kettle(tmp_path):
    vessel = entry(
        "Vessel",
        abstract=True,
        properties=[entry("volume", "string"), entry("lid", "string", optional=True, default=literal("none"))],
    )
    properties = [
        entry("spout", "Spout", order=2, optional=True, alt_name="nozzle", visibility=["space_age"]),
        entry("volume", "string", order=1, optional=True, override=True, default="Half of `size`"),
        entry("hot", "string", order=3, optional=True, default=literal(False)),
    ]
    prototype = entry(
        "Kettle",
        parent="Vessel",
        typename="kettle",
        deprecated=True,
        instance_limit=255,
        properties=properties,
        description="Boils. See [it](prototype:Kettle::lid), [gone](prototype:Vessel::gone), `[x](prototype:Kept)`.",
        lists=["Teas:\n\n- green"],
        examples=['```\nspout = "long" -- pours\n```'],
        images=[{"filename": "kettle.png", "caption": "A *hot* one"}, {"filename": "absent.png"}],
        custom_properties={"key_type": "string", "value_type": "Spout", "description": "More spouts."},
    )
    pair = {"complex_type": "tuple", "values": ["string", "defines.heat"]}
    wrapped = {"complex_type": "type", "value": "Spout", "description": "A spout."}
    types = [
        struct("Spout", entry("length", "string", description="From base to tip. Never zero."), inline=True),
        entry("Flags", array(union(literal("loud", "It whistles."), wrapped, full_format=True))),
        entry("Mixed", union(literal("≥"), pair, {"complex_type": "dictionary", "key": "string", "value": "Flags"})),
    ]
    defines = [entry("heat", subkeys=[entry("level", values=[entry("low", description="Barely warm.")])])]
    write_api(tmp_path, [vessel, prototype], types, defines=defines)
    (tmp_path / "static/images").mkdir(parents=True)
    (tmp_path / "static/images/kettle.png").write_bytes(b"picture")
    return build(tmp_path)


@pytest.mark.parametrize(
    ("page", "shown"),
    [
        ("prototypes/Kettle", 'Type name type = "kettle" Status deprecated Instance limit 255'),
        ("prototypes/Kettle", "Inherits from Vessel › Kettle"),
        ("prototypes/Kettle", "volume¶ string optional Default Half of size Overrides Vessel::volume"),
        ("prototypes/Kettle", "Spout optional Space Age only Also written nozzle"),
        ("prototypes/Kettle", "hot¶ string optional Default false"),
        ("prototypes/Kettle", 'volume overridden string required lid string "none"'),
        ("prototypes/Kettle", "Spout: struct PropertyTypeDefault lengthFrom base to tip. string required"),
        ("prototypes/Kettle", "string → Spout More spouts."),
        ("prototypes/Kettle", "Teas: green"),
        ("prototypes/Kettle", "[x](prototype:Kept)"),
        ("prototypes/Vessel", "Status abstract Children Kettle"),
        ("types/Flags", 'array["loud" | Spout]'),
        ("types/Flags", '"loud" It whistles. Spout A spout.'),
        ("types/Mixed", '"≥" | {string, defines.heat} | dictionary[string → Flags]'),
        ("types/Spout", "Used by¶ Kettle Kettle::spout Flags"),
        ("types/string", "Type builtin"),
        ("defines", "defines.heat.level¶ ValueMeaning low Barely warm."),
    ],
)
def test_everything_that_the_format_carries_is_shown(kettle, page, shown):
    assert shown in kettle[f"api/{page}"].text


def test_links_lead_to_the_ancestor_and_a_stale_one_to_its_page(kettle):
    html = kettle["api/prototypes/Kettle"].html
    assert 'Vessel.html#lid">it</a>' in html
    assert 'Vessel.html">gone</a>' in html
    assert "≥" in kettle["api/types/Mixed"].ids


def test_examples_are_highlighted(kettle):
    assert '<span class="c1">-- pours</span>' in kettle["api/prototypes/Kettle"].html


def test_only_images_that_are_there_are_shown(kettle, tmp_path):
    html = kettle["api/prototypes/Kettle"].html
    assert re.findall(r'<img src="([^"]*)"', html) == ["../../api/images/kettle.png"]
    assert "<em>hot</em>" in html
    assert list(reference_assets(read_api(tmp_path))) == [("api/images/kettle.png", b"picture")]


def test_an_alternative_name_and_a_nested_define_are_in_search(kettle):
    assert [found.anchor for found in kettle["api/prototypes/Kettle"].spec.search if "nozzle" in found.keywords] == [
        "spout"
    ]
    assert "defines.heat.level.low" in [found.anchor for found in kettle["api/defines"].spec.search]


def test_markup_in_the_file_stays_text(tmp_path):
    text = "<script>1</script> <name> [x](javascript:alert(1)) <code>a<b</code>"
    member = entry('"><script>', literal("<script>"), description=text, default=text)
    pages = build(write_api(tmp_path, types=[struct("<script>", member, description=text)]))
    assert [path for path, page in pages.items() if "<script" in page.html or '"javascript:' in page.html] == []
    assert "&lt;name&gt;" in pages["api/types/-script-"].html
    assert "<code>a&lt;b</code>" in pages["api/types/-script-"].html
    assert dead_links(pages) == []


def test_names_that_a_file_system_would_confuse_get_pages_of_their_own(tmp_path):
    pages = build(write_api(tmp_path, types=[entry(name, "string") for name in ("String", "index", "Con", "../up")]))
    assert [path for path in pages if path.startswith("api/types/")] == [
        f"api/types/{name}" for name in ("index", "string", "String-", "index-", "Con-", "---up")
    ]
    assert dead_links(pages) == []


def test_an_unknown_complex_type_a_lost_parent_and_a_loop_still_render(tmp_path):
    prototypes = [entry("A", parent="B"), entry("B", parent="A"), entry("C", parent="Gone")]
    pages = build(write_api(tmp_path, prototypes, [entry("New", array({"complex_type": "set"}))], api_version=7))
    assert "array[set]" in pages["api/types/New"].text
    assert "api/defines" not in pages
    assert dead_links(pages) == []
