"""This module labels the rarer properties of recipes, their entries and technologies, by their names in the API."""

from mkdocs_factorio.text.language import N_

# Players are told when a mod changes one of these. The others concern menus, statistics and the like.
GAMEPLAY_PROPERTY_LABELS = {
    "affected_by_quality": N_("Affected by quality"),
    "allow_consumption": N_("Efficiency modules allowed"),
    "allow_pollution": N_("Pollution effects allowed"),
    "allow_quality": N_("Quality modules allowed"),
    "allow_speed": N_("Speed modules allowed"),
    "allowed_module_categories": N_("Modules allowed"),
    "allows_productivity": N_("Productivity allowed"),
    "always_fresh": N_("Always fresh"),
    "can_set_quality": N_("Its quality can be chosen"),
    "essential": N_("Essential research"),
    "maximum_productivity": N_("Highest productivity"),
    "preserve_products_in_machine_output": N_("Products keep fresh in the machine"),
    "quality_change": N_("Change of quality"),
    "quality_max": N_("Highest quality"),
    "quality_min": N_("Lowest quality"),
    "reset_freshness_on_craft": N_("Crafting resets freshness"),
    "result_is_always_fresh": N_("Always fresh"),
    "spoil_weight": N_("Weight in the product's freshness"),
}
PROPERTY_LABELS = GAMEPLAY_PROPERTY_LABELS | {
    "allow_inserter_overload": N_("Inserters may overfill it"),
    "alternative_unlock_methods": N_("Also listed as unlocked by"),
    "always_show_made_in": N_("Always shows its machines"),
    "always_show_products": N_("Always shows its products"),
    "auto_recycle": N_("Gets a recycling recipe"),
    "fluidbox_index": N_("Fluid box"),
    "fluidbox_multiplier": N_("Fluid box multiplier"),
    "hide_from_bonus_gui": N_("Hidden from the list of bonuses"),
    "hide_from_signal_gui": N_("Hidden from the choice of signals"),
    "hide_from_stats": N_("Hidden from statistics"),
    "ignored_by_stats": N_("Left out of statistics"),
    "optional_fluidbox_indexes": N_("Further fluid boxes"),
    "overload_multiplier": N_("Crafts that inserters load ahead"),
    "requester_paste_multiplier": N_("Multiplier for pasted requests"),
    "requires_ingredients_to_unlock_results": N_("Lists its products only once its ingredients are unlocked"),
    "show_amount_in_title": N_("Shows the amount in its title"),
    "show_details_in_recipe_tooltip": N_("Detailed in the recipe's tooltip"),
    "show_levels_info": N_("Shows its levels"),
    "sort_item_ingredients": N_("Sorts its ingredients"),
}
