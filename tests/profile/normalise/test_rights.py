"""Rights statements as repositories write them. All are invented."""

import pytest

from stook.profile.normalise.works.rights import rights

SITE = "https://creativecommons.org/"
BY, ZERO = f"{SITE}licenses/by/4.0/", f"{SITE}publicdomain/zero/1.0/"
FAMILY = "lic_creative-commons"


def licences(*given):
    found = rights(list(given)).get("licences", [])
    return " ".join(iri.removeprefix(SITE).removeprefix("licenses/").split("/license/")[-1] for iri in found)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("Licence Creative Commons Attribution - Pas d'Utilisation Commerciale - Pas de Modification 4.0 International",
         "by-nc-nd/4.0/"),
        ("Creative Commons Attribution - Partage dans les Mêmes Conditions 4.0", "by-sa/4.0/"),
        ("Creative Commons - Namensnennung, Nicht kommerz., Keine Bearbeitung 4.0", "by-nc-nd/4.0/"),
        ("Namensnennung - Weitergabe unter gleichen Bedingungen 3.0 Deutschland", "by-sa/3.0/de/"),
        ("Atribución-NoComercial-SinDerivadas 3.0 España", "by-nc-nd/3.0/es/"),
        ("Esta obra está bajo una licencia de Creative Commons Reconocimiento-NoComercial 4.0 Internacional.",
         "by-nc/4.0/"),
        ("Atribuição-NãoComercial-CompartilhaIgual 4.0 Internacional", "by-nc-sa/4.0/"),
        ("Attribuzione - Non commerciale - Non opere derivate 2.5 Italia", "by-nc-nd/2.5/it/"),
        ("Uznanie autorstwa-Użycie niekomercyjne-Bez utworów zależnych 3.0 Polska", "by-nc-nd/3.0/pl/"),
        ("Imenovanje-Nekomercijalno-Dijeli pod istim uvjetima 4.0 međunarodna", "by-nc-sa/4.0/"),
        ("Priznanje avtorstva-Nekomercialno-Brez predelav 2.5 Slovenija", "by-nc-nd/2.5/si/"),
        ("Αναφορά Δημιουργού - Μη Εμπορική Χρήση - Παρόμοια Διανομή 4.0 Διεθνές", "by-nc-sa/4.0/"),
        ("Creative Commons Із Зазначенням Авторства — Некомерційна 4.0 Міжнародна", "by-nc/4.0/"),
        ("CC-BY-NC-SA-4.0", "by-nc-sa/4.0/"),
        ("CC BY-SA 3.0 PL", "by-sa/3.0/pl/"),
        ("CC BY-NC 3.0 IGO", "by-nc/3.0/igo/"),
        ("© 2020 Jane Example, CC BY 4.0", "by/4.0/"),
        ("This work is licensed under a Creative Commons Attribution 4.0 International License, which permits use.",
         "by/4.0/"),
        ("The text only may be used under licence CC BY-SA 4.0.", "by-sa/4.0/"),
        ("Utwór dostępny jest na licencji Creative Commons Uznanie autorstwa 4.0 Międzynarodowe.", "by/4.0/"),
        ("This item's license is described as Attribution-NonCommercial-NoDerivs 3.0 Spain", "by-nc-nd/3.0/es/"),
        ("CC0", "publicdomain/zero/1.0/"),
        ("CC0 1.0 Universal (CC0 1.0) Public Domain Dedication", "publicdomain/zero/1.0/"),
        ("http://creativecommons.org/licenses/by-nc/4.0/deed.fr", "by-nc/4.0/"),
        ("https://www.creativecommons.org/licenses/BY/3.0/de/legalcode", "by/3.0/de/"),
        ("creativecommons.org/licenses/by-nd/2.0", "by-nd/2.0/"),
        ("http://creativecommons.org/licenses/by-nd-nc/1.0/", "by-nd-nc/1.0/"),
        ("https://spdx.org/licenses/CC-BY-SA-4.0", "by-sa/4.0/"),
        ('<a rel="license" href="http://creativecommons.org/licenses/by-nc/4.0/"><img src="a.png"/></a>', "by-nc/4.0/"),
    ],
)  # fmt: skip
def test_a_licence_that_is_understood_has_one_address(given, expected):
    assert (licences(given), rights(given)["givenLicence"]) == (expected, [given])


@pytest.mark.parametrize(
    "given",
    [
        "Creative Commons Attribution-IkkeKommersiell 4.0 International",
        "Creative Commons Attribution 4.0 International - EiKaupallinen",
        "Creative Commons Ikkekommersiell Attribution 4.0",
        "Creative Commons Attribution 3.0 Norge",
        "Licensed under a Creative Commons Attribution 3.0 Norge License",
        "Creative Commons Attribution 4.0; non-commercial",
        "Licensed under a Creative Commons Attribution 4.0 License, which permits non-commercial use.",
        "CC BY-ND-SA 4.0",
        "CC BY-NC",
        "http://creativecommons.org/licenses/by/nc/4.0",
        "http://creativecommons.org/licenses/by -nc/4.0",
        "http://creativecommons.org/licenses/by-ncnd/4.0/",
    ],
)
def test_a_name_that_is_not_wholly_understood_gives_the_family(given):
    assert licences(given) == FAMILY


@pytest.mark.parametrize(
    "given",
    [
        ["Copyright (c) 2020 A Journal"],
        ["Prawa autorskie (c) 2021 Czasopismo 2.0"],
        ["© Cairn.info"],
        ["Example University Press"],
        ["This work is not licensed under CC BY 4.0."],
        ["CC BY 4.0 does not apply to this item"],
        ["Authors may choose to publish under CC BY 4.0."],
        ["This journal supports Creative Commons licences."],
        ["Les métadonnées sont sous licence CC0.", ZERO],
        [f"Metadata licence. {ZERO}"],
        ["http://rightsstatements.org/vocab/CNE/1.0/"],
    ],
)
def test_a_notice_a_negation_or_a_remark_on_the_metadata_is_no_licence(given):
    found = rights(given)
    assert (found["families"][0].rpartition("/")[2], "licences" in found) == ("undefined", False)
    assert (found["givenLicence"], "access" in found) == (given, False)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["CC BY 4.0", f"{SITE}licenses/by-nc/4.0/"], "by-nc/4.0/"),
        (["Attribution-NonCommercial 4.0 International", BY], "by-nc/4.0/"),
        (["CC BY-NC-ND", BY], FAMILY),
        ([f"{BY},{SITE}licenses/by-nc/4.0/"], "by-nc/4.0/"),
        ([f"Distributed under CC BY 4.0 ({BY}). The CC0 waiver ({ZERO}) applies to the data in it."], "by/4.0/"),
        (["Data: CC BY-NC 4.0; Metadata: CC0"], "by-nc/4.0/"),
        (["Deposit Licence - No Redistribution, no modifications"], "other"),
        (["Licence Ouverte / Open Licence 2.0"], "other"),
        (["Open Data Commons Attribution License 1.0"], "lic_open-data"),
        (["GNU General Public License v3.0 or later"], "lic_open-source"),
        (["Apache License 2.0"], "lic_open-source"),
    ],
)
def test_the_strictest_reading_of_several_statements_is_published(given, expected):
    assert licences(*given) == expected


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["No open access"], []),
        (["Open access: no"], []),
        (["Open access. Only for members."], []),
        (["https://www.example.org/open-access"], []),
        (["Open access for subscribers"], []),
        (["Licence Ouverte / Open Licence"], []),
        (["This journal supports open access for its older volumes."], []),
        (["The metadata is free under Creative Commons CC0 1.0 Public Domain Dedication."], []),
        (["info:eu-repo/semantics/closedAccess", "Open Access"], ["closed access"]),
        (["info:eu-repo/semantics/openAccess", "info:eu-repo/date/embargoEnd/2018-01-01"], ["open access"]),
        (["Acceso abierto (Texto completo)"], ["open access"]),
        (["Відкритий доступ"], ["open access"]),
        (["Open Access (CC BY 4.0)"], ["open access"]),
        (["Accesso riservato ai soli utenti dell'ateneo"], ["restricted access"]),
        (["Domena publiczna (public domain)"], ["public domain"]),
        (["© 2013 Example Ltd. All rights reserved.", "openAccess"], ["all rights reserved", "open access"]),
        (["This item is no longer in copyright"], []),
        (["https://rightsstatements.org/page/InC/1.0/?language=en"], ["all rights reserved"]),
    ],
)
def test_access_is_read_from_codes_and_whole_statements(given, expected):
    assert rights(given).get("access", []) == expected


def test_thousands_of_addresses_and_an_unclosed_tag_are_read():
    text = f"Under {BY} " * 2000 + "<a " + 'href="x" ' * 5000
    assert licences(text) == "by/4.0/"


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        (BY, f"{SITE}licenses/by-nc-nd/4.0/", "by-nc-nd/4.0/"),
        (ZERO, BY, "by/4.0/"),
        (f"{SITE}licenses/by-nc/4.0/", f"{SITE}licenses/by-sa/4.0/", FAMILY),
    ],
)
def test_of_two_addresses_the_more_permissive_is_left_out(one, other, expected):
    assert licences(one, other) == licences(other, one) == expected


@pytest.mark.parametrize("given", ["GROUP_ACCESS", "On-site", "Use of this resource is restricted to teaching."])
def test_an_archives_own_words_for_restricted_access(given):
    assert rights([given])["access"] == ["restricted access"]


def test_ckans_other_open_licence_is_no_condition_of_access():
    assert licences("Other (Open)") == "other"
    assert "access" not in rights(["Other (Open)"])


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["Licence of the metadata", ZERO], ""),
        (["Licence of the metadata", ZERO, "Licence of the files", BY], "by/4.0/"),
        (["This work is licensed under a CC BY 4.0 License. Commercial use is prohibited."], FAMILY),
        (["CC BY 4.0", "No se permite el uso comercial"], FAMILY),
        (["CC BY 4.0", "Toute modification est interdite."], FAMILY),
        (["CC BY 4.0", "Commercial use is welcome."], "by/4.0/"),
        (["Articles published before 2015 are licensed under CC BY 3.0"], ""),
        (["© MIT"], ""),
        (["Copyright (c) 2021 Creative Commons Polska"], ""),
    ],
)
def test_no_licence_is_more_permissive_than_what_stands_beside_it(given, expected):
    assert licences(*given) == expected
