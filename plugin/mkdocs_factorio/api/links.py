"""Works out where a `prototype:`, `runtime:` or `auxiliary:` address leads."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import quote, unquote

from mkdocs_factorio.api.index import SERIES, ApiIndex, api_index, index_of
from mkdocs_factorio.api.model import Api
from mkdocs_factorio.api.official import OfficialSite
from mkdocs_factorio.errors import suggestion

HOME_PAGE = "api/index"
DEFINES_PAGE = "api/defines"
PROTOTYPES_PAGE = "api/prototypes/index"
TYPES_PAGE = "api/types/index"

_SCHEMES = ("prototype:", "runtime:", "auxiliary:")
_RUNTIME_OVERVIEWS = ("classes", "concepts", "events")
_DEVICES = ("con", "prn", "aux", "nul", *(f"{port}{number}" for port in ("com", "lpt") for number in range(10)))
_RESERVED_FILES = ("index", "readme", *_DEVICES)
_RENAMED_PAGES = {"global": "storage", "storage": "global"}


def is_api_address(address: str) -> bool:
    """Return whether an address starts with `prototype:`, `runtime:` or `auxiliary:`."""
    return address.startswith(_SCHEMES)


@dataclass(frozen=True)
class Link:
    """A link leads either to `url`, on the official site, or to `page`, of the local reference."""

    url: str | None = None
    page: str | None = None
    anchor: str = ""
    # Set when the address names something unknown. The link then leads to the nearest page.
    problem: str | None = None

    def href(self, local_url: Callable[[str], str]) -> str:
        """Return the link's URL with its anchor. `local_url` gives the URL of a page of the local reference."""
        target = self.url or local_url(self.page or HOME_PAGE)
        return f"{target}#{quote(self.anchor, safe='')}" if self.anchor else target


class LinkResolver:
    """Turns addresses such as `prototype:RecipePrototype` into links, to our reference or the official one."""

    def __init__(
        self, series: str, game_version: str | None = None, api: Api | None = None, local: bool = False
    ) -> None:
        """Resolve by `api`, or else by the shipped names. `local` says that the site has the pages of `api`."""
        self.index: ApiIndex = api_index(series) if api is None else index_of(api)
        self.official = OfficialSite(self.index, game_version)
        self._local = local and api is not None
        self._local_defines = local and api is not None and bool(api.defines)
        self._links: dict[str, Link] = {}

    def resolve(self, address: str) -> Link:
        """Return the link for an address. If it names something unknown, the link's `problem` says so in full."""
        if address not in self._links:
            link = self._look_up(address)
            if link.problem:
                link = replace(link, problem=f"the link '{address}' {link.problem}{self._other_series_hint(address)}")
            self._links[address] = link
        return self._links[address]

    @cached_property
    def pages(self) -> dict[str, str]:
        """Return the local page of each prototype and type, with a name that every file system can hold."""
        taken = {f"api/prototypes/{name}" for name in _RESERVED_FILES}
        taken |= {f"api/types/{name}" for name in _RESERVED_FILES}
        pages = {}
        for name, definition in self.index.definitions.items():
            folder = "prototypes" if definition.is_prototype else "types"
            page = f"api/{folder}/{re.sub(r'[^A-Za-z0-9_-]', '-', name)[:100]}"
            while page.lower() in taken:
                page += "-"
            taken.add(page.lower())
            pages[name] = page
        return pages

    def _look_up(self, address: str) -> Link:
        """Return the link for an address, uncached. Its `problem`, if any, is only the end of a sentence."""
        scheme, _, rest = unquote(address).partition(":")
        name, _, member = rest.partition("::")
        page, _, anchor = name.partition("#")
        if page in self.official.auxiliary_pages:
            return Link(url=self.official.auxiliary(page), anchor=member or anchor)
        if name == "defines" or name.startswith("defines."):
            return self._define_link(f"{name}.{member}" if member else name)
        if scheme == "prototype":
            return self._prototype_link(name, member)
        if scheme == "runtime":
            return self._runtime_link(name, member)
        return self._with_unknown_name(Link(url=self.official.url("index")), name, "auxiliary page", ())

    def _prototype_link(self, name: str, member: str) -> Link:
        """Return the link for `prototype:name::member`, or to the nearest page with a problem if it is unknown."""
        if name in ("prototypes", "types"):
            return self._overview_link(name)
        if name not in self.index.definitions:
            link = self._overview_link("prototypes" if name.endswith("Prototype") else "types")
            if name in self.index.by_typename:
                return self._with_correction(link, "prototype or type", self.index.by_typename[name].name)
            if name in self.index.runtime:
                return self._with_correction(link, "prototype or type", f"runtime:{name}")
            return self._with_unknown_name(
                link, name, "prototype or type", ("prototypes", "types", *self.index.definitions)
            )
        members = self.index.members(name)
        if member in members:
            return self._definition_link(members[member].owner, members[member].property.name)
        if not member or member in self.index.literals(name):
            return self._definition_link(name, member)
        hint = suggestion(member, [*members, *self.index.literals(name)])
        return replace(self._definition_link(name, ""), problem=f"names '{member}', which {name} does not have.{hint}")

    def _definition_link(self, name: str, anchor: str) -> Link:
        """Return the link to a known prototype or type, in the local reference if there is one."""
        if self._local:
            return Link(page=self.pages[name], anchor=anchor)
        url, anchor = self.official.definition(name, anchor)
        return Link(url=url, anchor=anchor)

    def _overview_link(self, name: str) -> Link:
        """Return the link to the list of all "prototypes" or of all "types"."""
        if self._local:
            return Link(page=PROTOTYPES_PAGE if name == "prototypes" else TYPES_PAGE)
        return Link(url=self.official.url(name))

    def _define_link(self, name: str) -> Link:
        """Return the link to a define. An unknown one leads to the nearest table above it, with a problem."""
        known = name
        while known != "defines" and known not in self.index.defines:
            known = known.rpartition(".")[0]
        link = Link(page=DEFINES_PAGE) if self._local_defines else Link(url=self.official.url("defines"))
        link = replace(link, anchor="" if known == "defines" else known)
        if known == name:
            return link
        prefix = f"{known}."
        wanted = name.removeprefix(prefix)
        below = [define.removeprefix(prefix) for define in self.index.defines if define.startswith(prefix)]
        hint = suggestion(wanted, sorted(below))
        return replace(link, problem=f"names '{wanted}', which {known} does not have.{hint}")

    def _runtime_link(self, name: str, member: str) -> Link:
        """Return the link for `runtime:name::member`, or to the nearest page with a problem if it is unknown."""
        entries = self.index.runtime
        if name in _RUNTIME_OVERVIEWS:
            return Link(url=self.official.url(name))
        if name not in entries:
            if name.startswith("Lua"):
                overview = "classes"
            elif name.startswith("on_"):
                overview = "events"
            else:
                overview = "index-runtime"
            link, what = Link(url=self.official.url(overview)), "class, event, concept or page"
            if name in self.index.definitions:
                return self._with_correction(link, what, f"prototype:{name}")
            return self._with_unknown_name(link, name, what, (*_RUNTIME_OVERVIEWS, "defines", *entries))
        owners = self._runtime_members(name)
        known_member = next((spelling for spelling in (member, f"{member}_operator") if spelling in owners), "")
        url, anchor = self.official.runtime(owners.get(known_member, name), known_member)
        if known_member or not member:
            return Link(url=url, anchor=anchor)
        problem = f"names '{member}', which {name} does not have.{suggestion(member, owners)}"
        return Link(url=url, anchor=anchor, problem=problem)

    def _runtime_members(self, name: str) -> dict[str, str]:
        """Return the own and inherited members of a runtime class, each with the class that defines it."""
        owners: dict[str, str] = {}
        seen = set()
        while name in self.index.runtime and name not in seen:
            seen.add(name)
            owners = dict.fromkeys(self.index.runtime[name].members, name) | owners
            name = self.index.runtime[name].parent or ""
        return owners

    def _with_unknown_name(self, link: Link, name: str, what: str, known: Iterable[str]) -> Link:
        """Return the link with the problem that `name` is no known `what`, suggesting a similar name if any."""
        if _RENAMED_PAGES.get(name) in self.official.auxiliary_pages:
            return self._with_correction(link, what, _RENAMED_PAGES[name])
        hint = suggestion(name, [*known, *self.official.auxiliary_pages])
        return replace(link, problem=f"names no {what} of Factorio {self.index.series}.{hint}")

    def _with_correction(self, link: Link, what: str, meant: str) -> Link:
        """Return the link with the problem that it names no known `what`, suggesting `meant` in its place."""
        return replace(link, problem=f"names no {what} of Factorio {self.index.series}. Did you mean '{meant}'?")

    def _other_series_hint(self, address: str) -> str:
        """Return a sentence on the other game series in which an address is valid, or an empty string."""
        others = (series for series in SERIES if series != self.index.series)
        valid_in = [series for series in others if not LinkResolver(series)._look_up(address).problem]
        return f" It exists in Factorio {' and '.join(valid_in)}, not in {self.index.series}." if valid_in else ""
