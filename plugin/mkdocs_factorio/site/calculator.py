"""This module writes the data for assets/calculator.js: a page's production line, and one file of all machines."""

import json
import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from html import unescape

from markupsafe import Markup

from mkdocs_factorio.analysis.costs import Plan, RawCost
from mkdocs_factorio.analysis.production_line import Stage, Stream
from mkdocs_factorio.analysis.progression import Era
from mkdocs_factorio.analysis.rates import WorkingState, at_work
from mkdocs_factorio.model.prototypes import TICKS_PER_SECOND, Machine, Recipe, Ref
from mkdocs_factorio.site.context import Context
from mkdocs_factorio.site.machine_choices import MachineChoice
from mkdocs_factorio.site.page import Asset
from mkdocs_factorio.site.urls import Urls
from mkdocs_factorio.site.widgets import Widgets

CALCULATOR_SCRIPT = "assets/calculator.js"

_TAG = re.compile(r"<[^>]*>")
_POWER_PREFIXES = 6
# What would end an attribute in single quotes, or be read again as HTML.
_IN_ATTRIBUTE = re.compile("['<>&]")


def line_data(context: Context, ui: Widgets, cost: RawCost, plan: Plan, costed: Recipe | Ref) -> Markup:
    """Return the production line of a recipe, item or fluid as JSON for an attribute in single quotes.

    The result is empty where there is no machine to count. Things go by their names, since the script finds their
    icons and links on the page.
    """
    choices = context.lookups.machine_choices
    line = choices.lines.line_for(cost, plan, costed)
    if line is None:
        return Markup()
    era = context.analysis.default_machines.era_for(costed, cost)
    streams: dict[Stream, int] = {}
    lists: dict[tuple[str, int], int] = {}
    used_choices: dict[str, MachineChoice] = {}

    def packed(stage: Stage) -> list[object]:
        """Return a stage as the short list that the script reads, and number its streams and its list of machines."""
        choice, machines = choices.for_work(stage.work), -1
        if stage.seconds and choice.machines:
            default = choices.default_position(choice, era, cost.location)
            machines = lists.setdefault((choice.key, default), len(lists))
            used_choices[choice.key] = choice
        flows = [
            (streams.setdefault(stream, len(streams)), _shortened(amount), _shortened(bonus))[
                : 2 + (bonus != max(amount, 0))
            ]
            for stream, amount, bonus in stage.flows
        ]
        name = _link_text(ui, stage.work.ref) if isinstance(stage.work, Recipe) else ""
        name = "" if stage.flows and name == _link_text(ui, stage.flows[0].stream.ref) else name
        rest = (
            [name, _shortened(stage.productivity_cap)]
            if _hits_productivity_cap(stage, choice.machines)
            else [name] * bool(name)
        )
        return [machines, _shortened(stage.seconds or 0), _shortened(stage.crafts, 3), flows, *rest]

    stages, extractions = [packed(stage) for stage in line.stages], [packed(stage) for stage in line.extractions]
    if not lists:
        return Markup()
    product = streams[line.product] if line.product else -1
    names = [_link_text(ui, stream.ref) for stream in streams]
    inputs = [streams[stream] for stream in line.inputs]
    leftovers = [streams[stream] for stream in line.leftovers]
    data = [
        names,
        product,
        stages,
        extractions,
        list(lists),
        cost.location.name if cost.location else "",
        inputs,
        leftovers,
    ]
    if refuelled := _refuelled_machines(context, used_choices.values(), era, cost.location):
        data.append(refuelled)
    try:
        return Markup(_IN_ATTRIBUTE.sub(lambda sign: f"\\u{ord(sign[0]):04x}", _compact_json(data)))
    except ValueError:  # An amount that no double holds.
        return Markup()


def _refuelled_machines(
    context: Context, choices: Iterable[MachineChoice], era: Era | None, location: Ref | None
) -> list[list[object]]:
    """Return the offered machines that burn another fuel than their typical one, in an era and on a location.

    Each is given by the key of a list and its position there, with those of its figures that differ.
    """
    game, ui = context.game, _script_widgets(context)
    refuelled: dict[str, list[object]] = {}
    for choice in choices:
        for position, machine in enumerate(choice.machines):
            typical = at_work(game, machine)
            fuel = context.analysis.default_machines.fuel(machine, era, location)
            if fuel == typical.fuel or location in context.lookups.machine_choices.barred_locations(machine):
                continue
            working = at_work(game, machine, fuel)
            changes: dict[str, object] = {"fuel": _fuel_data(ui, working)}
            if working.speed != typical.speed:
                changes["speed"] = _shortened(working.speed)
            refuelled[machine.name] = [choice.key, position, changes]
    return list(refuelled.values())


def _script_widgets(context: Context) -> Widgets:
    """Return the widgets whose addresses lead from the folder of the calculator's script."""
    return context.ui(Urls("../", to_icons=context.to_icons))


def _hits_productivity_cap(stage: Stage, machines: Sequence[Machine]) -> bool:
    """Return whether one of the machines has more built-in productivity than the stage's recipe allows."""
    cap = stage.productivity_cap
    return math.isfinite(cap) and any(machine.base_productivity > cap for machine in machines)


def form_script(context: Context) -> bytes:
    """Return the line of JavaScript that gives the calculator its form, so that no page has to carry that."""
    html = context.render("parts/calculator_form.html", Urls("../", to_icons=context.to_icons))
    return f"window.factorioCalculatorForm = {json.dumps(html)};\n".encode()


def machines_asset(context: Context) -> Asset:
    """Return the file with the figures of every machine that the calculator offers.

    It is a script, because a page opened from disk may not fetch JSON.
    """
    choices, language = context.lookups.machine_choices, context.language
    ui = _script_widgets(context)
    numbers: dict[str, int] = {}
    lists = {
        choice.key: [numbers.setdefault(machine.name, len(numbers)) for machine in choice.machines]
        for choice in choices.all_choices()
    }
    barred: dict[frozenset[Ref], int] = {}
    machines = [
        {
            **_machine_data(context, ui, machine),
            "barred": barred.setdefault(choices.barred_locations(machine), len(barred)),
        }
        for machine in (context.game.machines[name] for name in numbers)
    ]
    data = {
        "machines": machines,
        "barred": [sorted(location.name for location in locations) for locations in barred],
        "lists": lists,
        "decimal": language.number(0.5)[1:-1],
        "group": language.number(1000)[1:-3],
        "watts": [language.quantity(1000**power, "W").removeprefix("1") for power in range(_POWER_PREFIXES)],
        "html": context.render("parts/calculator.html", ui.urls),
    }
    script = f"window.factorioMachines = {_compact_json(data, allow_nan=True)};\n"
    return Asset("assets/calculator-machines.js", script.encode(errors="backslashreplace"))


def _machine_data(context: Context, ui: Widgets, machine: Machine) -> dict[str, object]:
    """Return a machine's name, icon, speed and energy use for the script, without the values that are empty."""
    working, source = at_work(context.game, machine), machine.energy_source
    fields = {
        "name": _link_text(ui, machine.ref),
        "icon": ui.look(machine.ref).image,
        "speed": _shortened(working.speed),
        "mostCrafts": context.game.series == "1.1" and bool(machine.crafting_categories) and TICKS_PER_SECOND,
        "productivity": _shortened(working.productivity),
        "energy": source.type if working.watts else "",
        "watts": _shortened(working.watts - source.drain),
        "drain": _shortened(source.drain),
        "fuel": _fuel_data(ui, working),
    }
    return {key: value for key, value in fields.items() if value}


def _fuel_data(ui: Widgets, working: WorkingState) -> list[object]:
    """Return the name, icon and flow of a machine's fuel, and then the name and icon of any ash. No fuel gives []."""
    if working.fuel is None:
        return []
    data: list[object] = [
        _link_text(ui, working.fuel),
        ui.look(working.fuel).image,
        _shortened(working.fuel_per_second),
    ]
    if working.burnt_result:
        data += [_link_text(ui, working.burnt_result), ui.look(working.burnt_result).image]
    return data


def _link_text(ui: Widgets, ref: Ref) -> str:
    """Return the plain text of a link to the prototype."""
    label = ui.look(ref).label
    return unescape(_TAG.sub("", label)) if "<" in label or "&" in label else label


@lru_cache(maxsize=65536)
def _shortened(value: float, digits: int = 9) -> float:
    """Return a number rounded to this many significant digits, and as an int if it is whole, to save bytes."""
    value = float(f"{value:.{digits}g}")
    return int(value) if abs(value) < 1e15 and value.is_integer() else value


def _compact_json(data: object, *, allow_nan: bool = False) -> str:
    """Return the data as JSON without spaces."""
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=allow_nan)
