"""Whoever runs a command or a script on the hub's machine. Their name is in the history, and is never published."""

import getpass
import os

OPERATOR_NAME = "the hub's operator"


def system_user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return f"user {os.getuid()}"


def public_name(who: str) -> str:
    return OPERATOR_NAME if who == system_user() else who
