"""What a quality does to the figures of a prototype."""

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
    """The multipliers and bonuses of one quality. Where the game has no qualities, they change nothing."""

    def __init__(self, game: Game, ref: Ref = NORMAL) -> None:
        self.ref = ref
        self._fields = game.fields(ref)

    @property
    def level(self) -> int:
        return max(0, self._fields.integer("level"))

    def multiplier(self, name: str = "default") -> float:
        """`name` is the field of the quality, less `_multiplier`."""
        if name in _PER_LEVEL:
            usual = 1 + _PER_LEVEL[name] * self.level
        else:
            usual = self.multiplier(_FOLLOWS.get(name, "default"))
        value = self._fields.number(f"{name}_multiplier", usual)
        return min(value, _LONGEST_RANGE) if name == "range" else value

    def bonus(self, name: str, per_level: float = 1) -> float:
        """`name` is the field of the quality, less `_bonus`."""
        return self._fields.number(f"{name}_bonus", per_level * self.level)


def qualities(game: Game) -> list[Ref]:
    """Those that a player meets, lowest first. Empty when there is only the normal one."""
    listed = (game.get(Ref("quality", name)) for name in game.catalog.of("quality") if name != NORMAL.name)
    others = sorted((Quality(game, each.ref).level, each.order, each.ref) for each in listed if not each.hidden)
    return [NORMAL, *(ref for _, _, ref in others)] if others else []
