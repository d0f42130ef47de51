"""This module lists the game's own texts that we translate, for when the game's locale files are not at hand."""

from mkdocs_factorio.text.language import N_

# The model has them in English, and asks for them by those words.
STAND_INS = (
    # Translators: __1__ is the name of a fluid or an item.
    N_("__1__ barrel"),
    N_("__1__ barrel filling"),
    N_("__1__ barrel emptying"),
    N_("__1__ recycling"),
    N_("Left-click"),
    N_("Right-click"),
    N_("Middle-click"),
    N_("Shift"),
    N_("Ctrl"),
    N_("the movement keys"),
    # Names that pages use as labels: surface properties, damage types, pollutants, fuels, qualities and item groups.
    *(N_("Gravity"), N_("Pressure"), N_("Magnetic field"), N_("Solar power"), N_("Day night cycle")),
    *(N_("Physical"), N_("Impact"), N_("Fire"), N_("Acid"), N_("Poison"), N_("Explosion"), N_("Laser"), N_("Electric")),
    *(N_("Pollution"), N_("Spores"), N_("Chemical"), N_("Nuclear"), N_("Food"), N_("Nutrients"), N_("Fusion")),
    *(N_("Normal"), N_("Uncommon"), N_("Rare"), N_("Epic"), N_("Legendary")),
    *(N_("Logistics"), N_("Production"), N_("Intermediate products"), N_("Space"), N_("Combat"), N_("Fluids")),
    *(N_("Signals"), N_("Enemies"), N_("Tiles"), N_("Environment"), N_("Effects"), N_("Other")),
)
