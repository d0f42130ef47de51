"""A small API in Wube's format, with names and text of our own."""

import json


def literal(value, description=""):
    return {"complex_type": "literal", "value": value, "description": description}


def union(*options, full_format=False):
    return {"complex_type": "union", "options": list(options), "full_format": full_format}


def array(value):
    return {"complex_type": "array", "value": value}


def entry(name, type_=None, **more):
    """A prototype, a type or a property."""
    return {"name": name, "description": "", **({"type": type_} if type_ else {}), **more}


def struct(name, *properties, **more):
    return entry(name, {"complex_type": "struct"}, properties=list(properties), **more)


def write_api(folder, prototypes=None, types=(), **more):
    document = {
        "application": "factorio",
        "application_version": "2.0.77",
        "api_version": 6,
        "stage": "prototype",
        "prototypes": prototypes or [entry("KettlePrototype", typename="kettle")],
        "types": [entry("string", "builtin"), *types],
        **more,
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "prototype-api.json").write_text(json.dumps(document), encoding="utf-8")
    return folder / "prototype-api.json"
