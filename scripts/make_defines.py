"""Writes the `defines` that mods see, one file for each game series, from the game's runtime-api.json files.

    python scripts/make_defines.py 1.1.110/runtime-api.json 2.0.77/runtime-api.json 2.1.9/runtime-api.json

The API gives each define a position but no value. For most enumerations the two are equal; the rest are below.
"""

import json
import sys
from pathlib import Path
from typing import Any

TARGET = Path(__file__).parents[1] / "plugin" / "mkdocs_factorio" / "lua" / "defines"

# An inventory's value is its slot in the kind of entity that has it. Those not listed are 1.
INVENTORY_SLOTS = {
    2: """furnace_source assembling_machine_input rocket_silo_input crafter_input lab_input mining_drill_modules
        god_main roboport_material robot_repair car_trunk spider_trunk logistic_container_trash hub_trash
        cargo_landing_pad_trash agricultural_tower_input asteroid_collector_arm""",
    3: """furnace_result assembling_machine_output rocket_silo_output crafter_output lab_modules character_guns
        editor_guns car_ammo spider_ammo agricultural_tower_output""",
    4: """furnace_modules assembling_machine_modules rocket_silo_modules crafter_modules lab_trash character_ammo
        editor_ammo car_trash spider_trash agricultural_tower_modules""",
    5: "character_armor editor_armor",
    6: "burnt_result",
    7: "character_vehicle assembling_machine_dump",
    8: "character_trash furnace_trash assembling_machine_trash crafter_trash",
    9: "rocket_silo_rocket",
    11: "rocket_silo_trash",
}
VALUES: dict[str, int] = {
    "default_icon_size": 64,
    "constant.default_icon_size": 64,
    "wire_type.copper": 1,
    "wire_type.red": 2,
    "wire_type.green": 3,
    "wire_connector_id.circuit_red": 1,
    "wire_connector_id.circuit_green": 2,
    "wire_connector_id.combinator_input_red": 1,
    "wire_connector_id.combinator_input_green": 2,
    "wire_connector_id.combinator_output_red": 3,
    "wire_connector_id.combinator_output_green": 4,
    "wire_connector_id.pole_copper": 5,
    "wire_connector_id.power_switch_left_copper": 5,
    "wire_connector_id.power_switch_right_copper": 6,
    **{f"inventory.{name}": slot for slot, names in INVENTORY_SLOTS.items() for name in names.split()},
}


def value_of(define: dict[str, Any], path: str) -> Any:
    """Return the number of the define at a path such as `direction.north`, or a dict of its members' values."""
    members = sorted([*define.get("values", []), *define.get("subkeys", [])], key=lambda member: member["order"])
    if members:
        return {member["name"]: value_of(member, f"{path}.{member['name']}".lstrip(".")) for member in members}
    if path in VALUES:
        return VALUES[path]
    match path.partition(".")[0]:
        case "prototypes":
            return 0
        case "inventory":
            return 1
        case "transport_line":
            return define["order"] + 1
        case _:
            return define["order"]


def lua_expression(value: Any) -> str:
    """Return a number, or nested dicts of numbers, as a Lua expression."""
    if isinstance(value, int):
        return str(value)
    return "{" + ",".join(f'["{name}"]={lua_expression(member)}' for name, member in value.items()) + "}"


def main(paths: list[str]) -> None:
    """Write the Lua file of defines for the series of each runtime-api.json."""
    if not paths:
        sys.exit(__doc__)
    for path in paths:
        api = json.loads(Path(path).read_bytes())
        series = api["application_version"].rpartition(".")[0]
        groups = value_of({"subkeys": api["defines"]}, "")
        lines = "".join(f"  {name} = {lua_expression(group)},\n" for name, group in groups.items())
        source = f"-- Made by scripts/make_defines.py for {api['application_version']}.\nreturn {{\n{lines}}}\n"
        (TARGET / f"{series}.lua").write_bytes(source.encode())


if __name__ == "__main__":
    main(sys.argv[1:])
