"""Works out what a quality does to the figures of a prototype."""

from mkdocs_factorio.model.game import Game
from mkdocs_factorio.model.prototypes import Ref

NORMAL = Ref("quality", "normal")

# The multipliers with a default of their own, as what each level adds to 1. The rest follow `default_multiplier`.
_PER_LEVEL = {
    "default": 0.3,
    "accumulator_capacity": 1,
    "flying_robot_max_energy": 1,
    "tool_durability": 1,
    "range": 0.1,
    "locomotive_power": 0.01,
    "rolling_stock_max_speed": 0.01,
    "beacon_power_usage": 0,
    "crafting_machine_energy_usage": 0,
    "mining_drill_resource_drain": 0,
    "science_pack_drain": 0,
}
# The multipliers that follow another one than `default_multiplier`.
_FOLLOWS = {"cargo_wagon_inventory_size": "inventory_size", "science_capacity": "tool_durability"}
_LONGEST_RANGE = 3


class Quality:
    """This gives the multipliers and bonuses of one quality. Where the game has no qualities, they change nothing."""

    def __init__(self, game: Game, ref: Ref = NORMAL) -> None:
        self.ref = ref
        self._fields = game.fields(ref)

    @property
    def level(self) -> int:
        """Return the number of steps of bonus that it gives: 0 for normal, and 5 for legendary."""
        return max(0, self._fields.integer("level"))

    def multiplier(self, name: str = "default") -> float:
        """Return the quality's field `NAME_multiplier`, or the game's default for that at this level."""
        if name in _PER_LEVEL:
            default = 1 + _PER_LEVEL[name] * self.level
        else:
            default = self.multiplier(_FOLLOWS.get(name, "default"))
        value = self._fields.number(f"{name}_multiplier", default)
        return min(value, _LONGEST_RANGE) if name == "range" else value

    def bonus(self, name: str, per_level: float = 1) -> float:
        """Return the quality's field `NAME_bonus`, or else `per_level` times its level."""
        return self._fields.number(f"{name}_bonus", per_level * self.level)


def qualities(game: Game) -> list[Ref]:
    """Return the qualities that a player meets, lowest first, or none if there is only the normal one."""
    refs = [Ref("quality", name) for name in game.catalog.of("quality")]
    others = [ref for ref in refs if ref != NORMAL and not game.get(ref).hidden]
    others.sort(key=lambda ref: (Quality(game, ref).level, game.get(ref).order, ref))
    return [NORMAL, *others] if others else []
