"""What things cost, by hand and down to raw resources."""

from mkdocs_factorio.analysis.costs.costs import Costs
from mkdocs_factorio.analysis.costs.results import HandCost, RawCost, Step

__all__ = ["Costs", "HandCost", "RawCost", "Step"]
