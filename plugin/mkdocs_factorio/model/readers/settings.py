"""Reads mod settings, with the values that the data stage saw."""

from mkdocs_factorio.lua.raw import RawData
from mkdocs_factorio.model.prototypes import Ref, Setting
from mkdocs_factorio.model.readers.reader import Reader
from mkdocs_factorio.model.values import Fields, entries


def read_settings(reader: Reader, raw: RawData) -> dict[str, Setting]:
    """Return the model of every mod setting, by name."""
    settings = {}
    for name, table in raw.settings.items():
        # The stage has already judged these tables, so their problems are dropped.
        fields = Fields(table, Ref("mod-setting", name), "1.1", [])
        shown = reader.names.name("mod-setting", name)
        label = reader.translate(fields, "localised_name")
        settings[name] = Setting(
            ref=fields.ref,
            title=reader.names.plain(label) if label else shown.title,
            label=label or shown.label,
            localised=bool(label) or shown.localised,
            description=reader.translate(fields, "localised_description") or reader.names.description(*fields.ref),
            mod=raw.setting_origins.get(name, ""),
            hidden=fields.boolean("hidden"),
            order=fields.text("order"),
            table=table,
            value_type=fields.text("type").removesuffix("-setting"),
            scope=fields.text("setting_type"),
            default=table.get("default_value"),
            value=raw.setting_values.get(name),
            minimum=fields.optional_number("minimum_value"),
            maximum=fields.optional_number("maximum_value"),
            allowed_values=tuple(entries(table.get("allowed_values"))),
        )
    return settings
