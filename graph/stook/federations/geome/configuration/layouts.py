"""Project configurations that can be chosen without writing one: how the workbook is laid out."""

import json
from typing import Literal

from stook.federations.geome.configuration import ConfigurationText, resolved
from stook.model.errors import UsageError
from stook.model.values import JsonObject

SheetLayout = Literal["separate", "single"]

_NAME = "the choice of sheets"


def laid_out(network: ConfigurationText, layout: SheetLayout) -> ConfigurationText:
    """With all that the network has. On a single sheet, events and tissues get their keys made for them."""
    entities = resolved(network).by_alias
    chosen: dict[str, JsonObject] = {alias: {"conceptAlias": alias} for alias in entities}
    if layout == "single":
        if not {"Event", "Sample"} <= entities.keys():
            raise UsageError("This hub's network has no Event and Sample to put on one sheet.")
        sheet = entities["Sample"].worksheet
        chosen["Event"] |= {"worksheet": sheet, "hashed": True}
        if "Tissue" in chosen:
            chosen["Tissue"] |= {"worksheet": sheet, "generateID": True}
    return ConfigurationText(_NAME, json.dumps({"entities": list(chosen.values())}))
