"""This package works out what things cost, by hand and down to raw resources.

`network` turns recipes and sources into ways, each with its `effort`. For an era, `prices` gives every node a rough
price, `choices` keeps the ways worth choosing among, and `factory` meets a demand with those by a linear programme.
"""

from mkdocs_factorio.analysis.costs.costs import Costs
from mkdocs_factorio.analysis.costs.results import Gap, HandCost, Plan, RawCost, Saving, SecondWay, Step

__all__ = ["Costs", "Gap", "HandCost", "Plan", "RawCost", "Saving", "SecondWay", "Step"]
