"""Corrects a pictogram by the prototype's fields, where those tell more than its name."""

from bisect import bisect_right
from functools import cached_property

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref
from mkdocs_factorio.site.icons.pictograms.pictogram import HIGHEST_SHOWN_TIER, Pictogram
from mkdocs_factorio.site.icons.pictograms.vocabulary import Reading, palette, phrases

_BELTS = ("transport-belt", "underground-belt", "splitter", "lane-splitter", "loader", "loader-1x1")
# For the tiers that mods add, by tier. The game's four have their colours by name.
_BELT_COLOURS = ("grey", "brown", "pink", "teal", "purple", "cyan", "orange", "white")
# Their numbers count variants.
_WITHOUT_TIERS = ("tile", "tree", "plant", "simple-entity", "simple-entity-with-owner", "cliff", "quality", "resource")
_MOST_PIPS = 5


class FieldCorrections:
    """Corrects the pictograms that names give."""

    def __init__(self, game: Game) -> None:
        self._game = game

    @cached_property
    def _belt_speeds(self) -> list[float]:
        """Return the different speeds of the game's transport belts, slowest first."""
        entities = (Ref("entity", name) for name in self._game.catalog.of("entity"))
        belts = (ref for ref in entities if self._game.catalog.subtype(*ref) == "transport-belt")
        return sorted({self._game.fields(ref).number("speed") for ref in belts})

    def _with_belt_tier(self, speed: float, pictogram: Pictogram, reading: Reading) -> Pictogram:
        """Return a belt's pictogram with the tier of its speed, and that tier's colour if the name suggests none."""
        tier = bisect_right(self._belt_speeds, speed)
        has_colour = any(meaning.colour and not meaning.shape for meaning in reading.meanings)
        if has_colour or not (reading.unknown or pictogram.badge):
            return pictogram._replace(tier=tier)
        colour_name = _BELT_COLOURS[(tier - 1) % len(_BELT_COLOURS)]
        return pictogram._replace(tier=tier, badge=None, colour=palette()[colour_name])

    def correct(self, ref: Ref, pictogram: Pictogram, reading: Reading) -> Pictogram:
        """Return the pictogram that a name gave, corrected by the prototype's fields. `reading` is of that name."""
        fields, kind = self._game.fields(ref), self._game.catalog.subtype(*ref)
        has_noun = any(meaning.shape == pictogram.shape for meaning in reading.meanings)
        if kind in _WITHOUT_TIERS:
            pictogram = pictogram._replace(tier=0)
        if kind in _BELTS:
            return self._with_belt_tier(fields.number("speed"), pictogram, reading)
        if ref.type == "equipment":
            return pictogram._replace(backing=Pictogram("equipment"))
        match kind:
            case "module" if 1 <= fields.number("tier") <= HIGHEST_SHOWN_TIER:
                return pictogram._replace(tier=int(fields.number("tier")))
            case "logistic-container" if chest := phrases().get(f"{fields.text('logistic_mode')}-chest"):
                is_large = any(meaning.shape == "warehouse" for meaning in reading.meanings)
                return pictogram._replace(colour=chest.colour, shape="logistic-warehouse" if is_large else chest.shape)
            case "inserter" if self._game.series == "1.1" and pictogram == phrases()["stack-inserter"]:
                # In 2.0 it was renamed, and another took its name.
                return phrases()["bulk-inserter"]
            case "quality" if pictogram.shape == phrases()["quality"].shape:
                pips = min(max(fields.number("level"), 0) + 1, _MOST_PIPS)
                return pictogram._replace(shape=f"pips-{int(pips)}")
            case "tile" if "fluid" in fields:
                return pictogram._replace(shape="liquid")
            case "fluid" if not has_noun and "gas_temperature" in fields:
                if fields.number("gas_temperature") <= fields.number("default_temperature"):
                    return pictogram._replace(shape="gas")
            case "resource" if not has_noun and "fluid" in fields.text("category"):
                return pictogram._replace(shape="puddle")
        return pictogram
