"""A hub's own logo, colour and front text. A setting that cannot be used stops the server from starting."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from stook.hub.service import Service
from stook.model.errors import UsageError

_MOST_LOGO_BYTES = 300_000
_LONGEST_FRONT_TEXT = 5000
_PICTURES = {
    "image/png": re.compile(rb"\x89PNG\r\n"),
    "image/jpeg": re.compile(rb"\xff\xd8\xff"),
    "image/webp": re.compile(rb"RIFF....WEBP", re.DOTALL),
    # A browser draws an SVG only if it names its namespace.
    "image/svg+xml": re.compile(rb"(?=.*<svg[\s>])(?=.*http://www\.w3\.org/2000/svg)", re.DOTALL),
}
_COLOUR = re.compile(r"#?([0-9a-fA-F]{3}|[0-9a-fA-F]{6})")
# The darkest ground that a link stands on: --straw in base.css.
_DARKEST_GROUND = (0xF3, 0xE7, 0xBD)
# What WCAG 2 asks of text, at level AA.
_LEAST_CONTRAST = 4.5
_DARKER = 0.95

_Rgb = tuple[int, ...]


class Logo(NamedTuple):
    content: bytes
    media_type: str


class Colours(NamedTuple):
    given: str
    readable: str
    """The same, made as much darker as text needs."""


@dataclass(frozen=True)
class Branding:
    logo: Logo | None
    colours: Colours | None
    front_text: str


def branding_of(service: Service) -> Branding:
    settings = service.settings
    if len(settings.front_text) > _LONGEST_FRONT_TEXT:
        raise UsageError(f"STOOK_FRONT_TEXT is longer than {_LONGEST_FRONT_TEXT:,} characters")
    return Branding(
        logo=_logo(Path(settings.logo)) if settings.logo else None,
        colours=_colours(settings.colour) if settings.colour else None,
        front_text=settings.front_text.encode(errors="replace").decode().strip(),
    )


def _logo(path: Path) -> Logo:
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_LOGO_BYTES + 1)
    except OSError as error:
        raise UsageError(f"STOOK_LOGO names {path}, which cannot be read: {error.strerror}") from None
    if len(content) > _MOST_LOGO_BYTES:
        raise UsageError(f"STOOK_LOGO names {path}, which is larger than {_MOST_LOGO_BYTES:,} bytes")
    media_type = next((name for name, start in _PICTURES.items() if start.match(content)), None)
    if media_type is None:
        raise UsageError(f"STOOK_LOGO names {path}, which is not a PNG, JPEG, WebP or SVG picture")
    return Logo(content, media_type)


def _colours(written: str) -> Colours:
    match = _COLOUR.fullmatch(written.strip())
    if match is None:
        raise UsageError(f"STOOK_COLOUR is {written!r}, which is no colour; write one like #1d4f91")
    digits = match[1] if len(match[1]) > len("rgb") else "".join(digit + digit for digit in match[1])
    given = readable = tuple(bytes.fromhex(digits))
    while _contrast(_DARKEST_GROUND, readable) < _LEAST_CONTRAST:
        readable = tuple(int(channel * _DARKER) for channel in readable)
    return Colours(f"#{bytes(given).hex()}", f"#{bytes(readable).hex()}")


def _contrast(lighter: _Rgb, darker: _Rgb) -> float:
    """The formulas and their numbers, here and below, are those of WCAG 2."""
    return (_luminance(lighter) + 0.05) / (_luminance(darker) + 0.05)


def _luminance(colour: _Rgb) -> float:
    red, green, blue = (_linear(channel / 255) for channel in colour)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def _linear(share: float) -> float:
    return share / 12.92 if share <= 0.04045 else float(((share + 0.055) / 1.055) ** 2.4)
