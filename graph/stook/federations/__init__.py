"""All that a federation needs beyond its profile. The engine reaches it only through the names below."""

EXTENSIONS = {
    "readers": {"brapi": "stook.federations.brapi.reader:read_brapi"},
    "harvesters": {"brapi": "stook.federations.brapi.harvester:BRAPI"},
    "profile_compilers": {"network.json": "stook.federations.geome.profiles:compile_network"},
    "ledger_hooks": {"geome": "stook.federations.geome.hooks:ExpeditionHooks"},
}
"""Written as entry points are. They are not in pyproject.toml, so that a checkout needs no new installation."""
