"""The index's fields, and how text becomes terms. Text and queries go the same way."""

import re
from functools import cache

import tantivy

from stook.profile.normalise.unicode_forms import normal_form

# fmt: off
STEMMERS = {
    "ar": "arabic", "da": "danish", "de": "german", "el": "greek", "en": "english", "es": "spanish",
    "fi": "finnish", "fr": "french", "hu": "hungarian", "it": "italian", "nl": "dutch", "no": "norwegian",
    "pt": "portuguese", "ro": "romanian", "ru": "russian", "sv": "swedish", "ta": "tamil", "tr": "turkish",
}
# fmt: on
WEIGHTS = {"name": 4.0, "description": 2.0, "rest": 1.0}

_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05c7\u064b-\u0652]")
# Scripts that put no space between words are indexed by the character, and found as phrases.
_UNSPACED = re.compile("([\u3040-\u30ff\u3400-\u9fff])")
_LONGEST_TERM = 80
_LONGEST_WHOLE = 300


def prepared(text: str) -> str:
    if text.isascii():
        return text
    plain = normal_form("NFC", _ACCENTS.sub("", normal_form("NFKD", text))).casefold()
    return _UNSPACED.sub(r" \1 ", plain)


def terms_of(text: str, language: str | None = None) -> list[str]:
    """With a language, their stems."""
    return analyzer(language).analyze(prepared(text))


def whole(text: str) -> str:
    """A name or an identifier as one term."""
    return " ".join(prepared(text[:_LONGEST_WHOLE]).lower().split())


@cache
def analyzer(language: str | None) -> tantivy.TextAnalyzer:
    builder = tantivy.TextAnalyzerBuilder(tantivy.Tokenizer.simple())
    steps = [tantivy.Filter.remove_long(_LONGEST_TERM), tantivy.Filter.lowercase(), tantivy.Filter.ascii_fold()]
    for step in steps + ([tantivy.Filter.stemmer(STEMMERS[language])] if language else []):
        builder = builder.filter(step)
    return builder.build()


@cache
def schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_integer_field("record", indexed=True, fast=True)
    for field in WEIGHTS:
        builder.add_text_field(field, tokenizer_name="words")
    for language in STEMMERS:
        builder.add_text_field(f"stems_{language}", tokenizer_name=f"stems_{language}", index_option="freq")
    builder.add_text_field("whole", tokenizer_name="raw", index_option="basic")
    builder.add_text_field("has", tokenizer_name="raw", index_option="basic")
    builder.add_json_field("facets", fast=True, tokenizer_name="raw", index_option="basic")
    builder.add_bytes_field("shown", stored=True)
    return builder.build()


def open_index(path: str) -> tantivy.Index:
    index = tantivy.Index(schema(), path)
    index.config_reader("manual")
    index.register_tokenizer("words", analyzer(None))
    for language in STEMMERS:
        index.register_tokenizer(f"stems_{language}", analyzer(language))
    return index
