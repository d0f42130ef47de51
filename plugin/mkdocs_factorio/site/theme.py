"""The theme of a wiki whose author has chosen none."""


def theme_settings() -> dict[str, object]:
    def scheme(preference: str, name: str, icon: str, other: str) -> dict[str, object]:
        return {
            "media": f"(prefers-color-scheme: {preference})",
            "scheme": name,
            "primary": "factorio",
            "toggle": {"icon": f"material/{icon}", "name": f"Switch to {other} mode"},
        }

    return {
        "name": "material",
        # Web fonts would be a request that leaves the site.
        "font": False,
        "icon": {"logo": "material/cog"},
        "palette": [
            scheme("light", "default", "weather-night", "dark"),
            scheme("dark", "slate", "weather-sunny", "light"),
        ],
    }
