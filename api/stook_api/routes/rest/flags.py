"""Switches in a query, as GEOME's clients write them."""

from fastapi import Request


def flag(request: Request, name: str, default: bool = False) -> bool:
    """One that is given is on, unless it says `false`."""
    return request.query_params[name].lower() != "false" if name in request.query_params else default
