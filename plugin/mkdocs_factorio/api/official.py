"""Makes addresses on lua-api.factorio.com, whose layout depends on the game version."""

from mkdocs_factorio.api.index import ApiIndex, series_of, version_key

_SITE = "https://lua-api.factorio.com"
# The first version of each series that the site has prototype pages for.
_FIRST_HOSTED = {"1.1": "1.1.89", "2.0": "2.0.7", "2.1": "2.1.7"}
_BUILTINS_AMONG_CONCEPTS = (1, 1, 108)
_PAGE_PER_CONCEPT = (2, 0)

# A version from which each auxiliary page is known to exist.
_AUXILIARY = {
    "data-lifecycle": "1.1.89",
    "global": "1.1.89",
    "instrument": "1.1.89",
    "json-docs-prototype": "1.1.89",
    "json-docs-runtime": "1.1.89",
    "libraries": "1.1.89",
    "migrations": "1.1.89",
    "noise-expressions": "2.0.7",
    "prototype-tree": "2.0.7",
    "storage": "2.0.7",
    "changelog-format": "2.0.77",
    "item-weight": "2.0.34",
    "mod-structure": "2.0.77",
    "circuit-recipe-selection": "2.1.7",
    "furnace-recipe-selection": "2.1.7",
}


class OfficialSite:
    """The addresses of one game version's pages on lua-api.factorio.com."""

    def __init__(self, index: ApiIndex, game_version: str | None) -> None:
        """Link to the pages of `game_version` if the site has them, and otherwise to those of the index's."""
        self._index = index
        self.version = index.game_version
        if game_version and len(version_key(game_version)) == 3 and series_of(game_version) == index.series:
            first = _FIRST_HOSTED.get(index.series, game_version)
            if version_key(game_version) >= version_key(first):
                self.version = game_version
        self.auxiliary_pages = [
            name for name, since in _AUXILIARY.items() if version_key(series_of(since)) <= version_key(index.series)
        ]
        if "storage" in self.auxiliary_pages:
            self.auxiliary_pages.remove("global")

    def url(self, page: str) -> str:
        """Return the URL of a page such as `classes/LuaEntity`, for this game version."""
        return f"{_SITE}/{self.version}/{page}.html"

    def auxiliary(self, name: str) -> str:
        """Return the URL of an auxiliary page such as `data-lifecycle`, in a version that is known to have it."""
        version = max(self.version, _AUXILIARY.get(name, self.version), key=version_key)
        return f"{_SITE}/{version}/auxiliary/{name}.html"

    def definition(self, name: str, anchor: str) -> tuple[str, str]:
        """Return the URL and anchor of a prototype or type. An inline type is shown at the property that uses it."""
        definitions = self._index.definitions
        # The bound ends a cycle of inline types.
        for _ in range(len(definitions)):
            uses = [use for use in self._index.uses.get(name, ()) if use.owner != name]
            if not definitions[name].inline or not uses:
                break
            name, anchor = uses[0].owner, uses[0].property_name or ""
        folder = "prototypes" if definitions[name].is_prototype else "types"
        return self.url(f"{folder}/{name}"), anchor

    def runtime(self, name: str, member: str) -> tuple[str, str]:
        """Return the URL and anchor of a class, event, concept or other name of the runtime API, or of its member."""
        version = version_key(self.version)
        match self._index.runtime[name].kind:
            case "class":
                return self.url(f"classes/{name}"), member
            case "event":
                return self.url("events"), name
            case "object":
                return self.url("index-runtime"), ""
            case "function":
                return self.auxiliary("libraries"), "new-functions"
            case "builtin" if version < _BUILTINS_AMONG_CONCEPTS:
                return self.url("builtin-types"), name
            case _ if version < _PAGE_PER_CONCEPT:
                return self.url("concepts"), name
            case _:
                return self.url(f"concepts/{name}"), member
