"""The index's fields, and how text becomes terms. Text and queries go the same way."""

import re
from functools import cache

import tantivy

from stook.model.caching import cached_when_short
from stook.profile.normalise.unicode_forms import normal_form
from stook.storage.index.fields import COMMON_NAMES, NOT_ENGLISH, TEXT_FIELDS

# fmt: off
STEMMERS = {
    "ar": "arabic", "da": "danish", "de": "german", "el": "greek", "en": "english", "es": "spanish",
    "fi": "finnish", "fr": "french", "hu": "hungarian", "it": "italian", "nl": "dutch", "no": "norwegian",
    "pt": "portuguese", "ro": "romanian", "ru": "russian", "sv": "swedish", "ta": "tamil", "tr": "turkish",
}
# fmt: on
STEM_FIELDS = {language: f"stems_{language}" for language in STEMMERS if language != "en"}
"""English has no such field: a search looks up the words that have its stem, which halves the work of indexing."""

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


@cached_when_short
def common_name_term(name: str) -> str:
    return " ".join(terms_of(name))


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
    for field in (*TEXT_FIELDS, *NOT_ENGLISH.values()):
        builder.add_text_field(field, tokenizer_name="words")
    for field in STEM_FIELDS.values():
        builder.add_text_field(field, tokenizer_name=field, index_option="freq")
    for field in (COMMON_NAMES, "whole", "has"):
        builder.add_text_field(field, tokenizer_name="raw", index_option="basic")
    builder.add_text_field("name_order", fast=True, tokenizer_name="raw", index_option="basic")
    builder.add_integer_field("day", fast=True)
    builder.add_float_field("latitude", fast=True)
    builder.add_float_field("longitude", fast=True)
    builder.add_json_field("facets", fast=True, tokenizer_name="raw", index_option="basic")
    builder.add_bytes_field("shown", stored=True)
    return builder.build()


def open_index(path: str) -> tantivy.Index:
    index = tantivy.Index(schema(), path)
    index.config_reader("manual")
    index.register_tokenizer("words", analyzer(None))
    for language, field in STEM_FIELDS.items():
        index.register_tokenizer(field, analyzer(language))
    return index
