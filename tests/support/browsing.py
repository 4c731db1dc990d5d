"""What axe-core says of a page that is open in a browser."""

from axe_playwright_python.sync_playwright import Axe

_SERIOUS = ("serious", "critical")


def serious_faults(page):
    """Each with its rule and the first element that breaks it."""
    violations = Axe().run(page).response["violations"]
    return [(each["id"], each["nodes"][0]["html"][:200]) for each in violations if each["impact"] in _SERIOUS]
