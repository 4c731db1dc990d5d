"""The first release misread some names, and minted IRIs for them. This finds the right taxon from such an IRI alone."""

from stook.profile.normalise.taxa.crops import is_crop_taxon
from stook.profile.normalise.taxa.names import read_name, slug
from stook.profile.normalise.taxa.words import HYBRID_SIGN, is_word

# It took the first words of any name for a genus, a species and a third name.
_MOST_WORDS_TAKEN = 3


def corrected_slugs(former: str) -> list[str]:
    """The slugs that the name in a former slug has now, the likeliest first."""
    words = former.split("_")
    has_only_epithets = all(word.islower() and is_word(word.rstrip(".")) for word in words[1:])
    if is_word(words[0]) and HYBRID_SIGN not in words and not has_only_epithets:
        # The first release cut such a name short, so it never minted this slug.
        return []
    names = (former, former.removesuffix("_sp."))
    lineages = (read_name(name, of_plant).lineage for name in names for of_plant in (False, True))
    slugs = (slug(lineage[-1].name) for lineage in lineages if lineage)
    return [each for each in dict.fromkeys(slugs) if each != former]


def without_joined_sign(former: str) -> str | None:
    """`Xagropogon` may have been xAgropogon. Only a taxon that is known as a hybrid can settle that."""
    lineage = read_name(f"{HYBRID_SIGN} {former[1:]}").lineage if former.startswith("X") else ()
    return slug(lineage[-1].name) if lineage else None


def may_be_start_of_name(former: str) -> bool:
    """Whether this could be the genus or species that was made of a longer name, as `Tobacco_mosaic` was."""
    words = former.split("_")
    return len(words) <= _MOST_WORDS_TAKEN and all(map(is_word, words)) and not is_crop_taxon(" ".join(words))
