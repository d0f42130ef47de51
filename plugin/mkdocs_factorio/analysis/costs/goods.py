"""This module numbers the goods that flow between recipes, and works out what one craft takes and gives of them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mkdocs_factorio.model.game import Game, grouped
from mkdocs_factorio.model.launches import rocket_ingredients
from mkdocs_factorio.model.prototypes import Ingredient, Product, Recipe, Ref, TemperatureRange
from mkdocs_factorio.model.sources import Source

# These are amounts, by the number of their good.
Flows = dict[int, float]

# What is left of an amount after netting is rounding, if it is a smaller share than this.
_ROUNDING = 1e-12


class Good(NamedTuple):
    """A good is an item, or a fluid within a range of temperatures."""

    ref: Ref
    low: float = -math.inf
    high: float = math.inf

    def as_ingredient(self) -> Ingredient:
        """Return an ingredient that asks for one unit of this good."""
        low = self.low if math.isfinite(self.low) else None
        high = self.high if math.isfinite(self.high) else None
        return Ingredient(ref=self.ref, amount=1, minimum_temperature=low, maximum_temperature=high)


class NetFlows(NamedTuple):
    """This is what one craft takes and gives, without what it gives straight back. No good is in both."""

    inputs: Flows
    outputs: Flows


class Goods:
    """This numbers the goods of a game by name, so that the order in which a mod defines them changes no sum.

    A fluid is one good, unless something asks for it at a temperature. Then each temperature at which it is made is
    a good, and so is each range that is asked for.
    """

    def __init__(self, game: Game, sources: Sequence[Source]) -> None:
        self._game = game
        ingredients = list(rocket_ingredients(game))
        products: list[Product] = []
        for recipe in game.recipes.values():
            ingredients += recipe.ingredients
            products += recipe.products
        for source in sources:
            ingredients += (*source.ingredients, *source.rocket_parts)
            products += source.products

        asked = set(map(_asked_by, ingredients))
        self._split_fluids = {good.ref for good in asked if good != Good(good.ref)}
        made = set(map(self._made_as, products))
        self._made_of_fluid = grouped((good.ref, good) for good in sorted(made) if good.ref in self._split_fluids)

        refs = {good.ref for good in asked | made}
        refs.update(material.ref for material in (*game.items.values(), *game.fluids.values()))
        for technology in game.technologies.values():
            refs.update(technology.packs)
        # Every item and fluid, in order.
        self.refs = dict.fromkeys(sorted(refs))
        asked.update(map(Good, refs))
        # A good's number is its position here.
        self.all = sorted(made | set(map(self._narrowed, asked)))
        self._numbers = {good: number for number, good in enumerate(self.all)}

    def of(self, ref: Ref) -> int:
        """Return the number of an item, or of a fluid at any temperature."""
        return self._numbers[self._narrowed(Good(ref))]

    def flows(self, ingredients: Iterable[Ingredient], products: Iterable[Product]) -> NetFlows:
        """Return what one craft takes and gives on average, less whatever it gives straight back."""
        inputs = self._by_number((self._narrowed(_asked_by(entry)), entry.amount) for entry in ingredients)
        outputs = self._by_number((self._made_as(entry), entry.amount) for entry in products)
        for good in inputs.keys() & outputs.keys():
            taken, given = inputs[good], outputs[good]
            inputs[good], outputs[good] = taken - given, given - taken
            for side in (inputs, outputs):
                if side[good] <= taken * _ROUNDING:
                    del side[good]
        return NetFlows(inputs, outputs)

    def net_amounts(self, work: Recipe | Source) -> tuple[dict[Ref, float], dict[Ref, float]]:
        """Return the inputs and the outputs of `flows` by item and fluid, in the order in which the work lists them."""
        inputs, outputs = self.flows(work.ingredients, work.products)
        return self._by_ref(inputs, work.ingredients), self._by_ref(outputs, work.products)

    def substitutes(self) -> Iterator[tuple[int, int]]:
        """Yield (given, wanted) for each fluid at one temperature, and each range of temperatures that accepts it."""
        for number, wanted in enumerate(self.all):
            for given in self._accepted_as(wanted):
                if given != wanted:
                    yield self._numbers[given], number

    def _by_number(self, entries: Iterable[tuple[Good, float]]) -> Flows:
        """Return the sum of the positive amounts of each good, in the order of their numbers."""
        flows: Flows = {}
        for number, amount in sorted((self._numbers[good], amount) for good, amount in entries if amount > 0):
            flows[number] = flows.get(number, 0) + amount
        return flows

    def _by_ref(self, flows: Flows, order: Iterable[Ingredient | Product]) -> dict[Ref, float]:
        """Return the sum of the flows of each item and fluid, in the order of these ingredients or products."""
        amounts = {entry.ref: 0.0 for entry in order}
        for number, amount in flows.items():
            amounts[self.all[number].ref] += amount
        return {ref: amount for ref, amount in amounts.items() if amount}

    def _accepted_as(self, wanted: Good) -> list[Good]:
        """Return the goods of one temperature that are made of a fluid, and lie within the wanted range."""
        accepted = TemperatureRange(wanted.low, wanted.high)
        return [good for good in self._made_of_fluid.get(wanted.ref, ()) if accepted.accepts(good.low)]

    def _narrowed(self, wanted: Good) -> Good:
        """Return the fluid at one temperature if only that is made within the wanted range, or else `wanted`."""
        if wanted.ref not in self._made_of_fluid:
            return wanted
        accepted = self._accepted_as(wanted)
        return accepted[0] if len(accepted) == 1 else wanted

    def _made_as(self, product: Product) -> Good:
        """Return the good that a product is. It has a temperature only if something asks for one of that fluid."""
        if product.ref not in self._split_fluids:
            return Good(product.ref)
        temperature = self._game.temperature_of(product)
        return Good(product.ref, temperature, temperature)


def _asked_by(ingredient: Ingredient) -> Good:
    """Return the item, or the fluid with its range of temperatures, that an ingredient asks for."""
    if ingredient.ref.type != "fluid":
        return Good(ingredient.ref)
    return Good(ingredient.ref, *ingredient.temperatures)
