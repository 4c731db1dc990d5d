"""Names as repositories and libraries write them. All are invented."""

import pytest

from stook.profile.normalise.works.agents import agents


def brief(*given):
    return [(agent["kind"], agent["name"]) for agent in agents(list(given))]


@pytest.mark.parametrize(
    ("given", "name"),
    [
        ("Martin, Paul (1802-1885). Auteur du texte", "Paul Martin"),
        ("Martin, Paul (18..-19..). Signataire", "Paul Martin"),
        ("Martin, Paul. Éditeur scientifique", "Paul Martin"),
        ("Nowak, Jan (1901-1980). Red.", "Jan Nowak"),
        ("Nowak, Jan. Tł.", "Jan Nowak"),
        ("Rossi, Mario <1950- >", "Mario Rossi"),
        ("Muster, Hans [Verfasser]", "Hans Muster"),
        ("Doe, Jane, 1950- author.", "Jane Doe"),
        ("Doe, Jane B., EDITOR (Example University)", "Jane B. Doe"),
        ("Doe, Jane, Example University", "Jane Doe"),
        ("Prof. Dr. Hans Muster", "Hans Muster"),
        ("Doe, Jane, Ph. D.", "Jane Doe"),
        ("Doe, John A., III", "John A. Doe III"),
        ("Doe, J.R.", "J. R. Doe"),
        ("García López, Ed", "Ed García López"),
        ("John R. Editor", None),
        ("Fernández de la Torre y García, María del Carmen", "María del Carmen Fernández de la Torre y García"),
        ("Silva, Maria da Conceição", "Maria da Conceição Silva"),
        ("Horvat, Ivan; Filozofski fakultet, Zagreb", "Ivan Horvat"),
        ("Horvat, Ivan; Zagreb, Hrvatska", "Ivan Horvat"),
        ("Rossi, Mario; Roma Tre", "Mario Rossi"),
        ("Коваль О. В.", "О. В. Коваль"),
        ("Коваль Олена Петрівна", "Олена Петрівна Коваль"),
        ("ΠΑΠΑΣ, ΝΙΚΟΣ", "Νικος Παπας"),
        ("Nowak, Jan (1901-1980) Autor", "Jan Nowak"),
        ("De Luca M.", "M. De Luca"),
        ("García López, José María", "José María García López"),
        ("José Ortega y Ejemplo", "José Ortega y Ejemplo"),
        ("Church, Jane", "Jane Church"),
        ("Hansen, Per", "Per Hansen"),
        ("LI, Wei", "Wei Li"),
        ("Wei LI", "Wei Li"),
        ("Jean DUPONT", "Jean Dupont"),
        ("Exemple\n, \nAnne", "Anne Exemple"),
    ],
)
def test_a_person_is_named_without_dates_roles_and_affiliations(given, name):
    assert brief(given) == [("Person", name) if name else ("Thing", given)]


@pytest.mark.parametrize(
    "given",
    [
        "Національна академія наук України",
        "Εθνικό Κέντρο Τεκμηρίωσης",
        "Instytut Badań Literackich PAN",
        "Sveučilište u Primjeru",
        "Univerza v Primeru, Filozofska fakulteta",
        "Deutsche Beispielgemeinschaft",
        "Fondazione Mario Rossi",
        "Fundação João Exemplo",
        "Example Systems, Inc.",
        "Jane A. Doe (Firm)",
        "World Bank",
        "Example College",
    ],
)
def test_an_organisation_is_left_alone(given):
    assert brief(given) == [("Organization", given)]


@pytest.mark.parametrize(
    "given",
    [
        "Sols et Paysages",
        "Territoires Ruraux (TERU)",
        "Jane Doe and John Roe",
        "J. Doe, J. Roe",
        "Jane Doe, John Roe, Ann Poe",
        "Jane Doe, Example University",
        "Jane Doe et al.",
        "Jane Doe, John Roe",
        "Doe JA, Roe B",
        "Mario Rossi e Luca Bianchi",
        "EXEMPLE, Paris",
        "Jane Church",
        "Anonymous",
        "AA. VV.",
        "user123",
        "someone@example.org",
    ],
)
def test_a_name_that_is_not_clear_is_kept_and_called_no_person(given):
    assert brief(given) == [("Thing", given)]


def test_a_laboratory_and_its_parents_are_organisations():
    for laboratory in ("Mesures, Calculs et Cartes (MCC)", "La Ferme", "Sciences et Société (SES)"):
        parent = "Université de Nulle-Part"
        assert brief(f"{laboratory} ; {parent}") == [("Organization", laboratory), ("Organization", parent)]


def test_semicolons_part_people():
    assert (
        brief("Doe, Jane ; Roe, John")
        == brief("Jane Doe; John Roe")
        == [("Person", "Jane Doe"), ("Person", "John Roe")]
    )


def test_the_name_type_is_obeyed():
    firm = {"creatorName": "Doe, Roe", "nameType": "Organizational"}
    person = {"creatorName": "Sukarno", "nameType": "Personal"}
    parts = {"creatorName": "Doe Jane", "givenName": "Jane", "familyName": "Doe"}
    assert brief(firm, person, parts) == [("Organization", "Doe, Roe"), ("Person", "Sukarno"), ("Person", "Jane Doe")]


@pytest.mark.parametrize(
    ("given", "count"),
    [
        (["Коваль, Олена", "Koval, Olena"], 1),
        (["Щербак, Юрій", "Григоренко, Євген", "Shcherbak, Yurii", "Hryhorenko, Yevhen"], 2),
        (["Χατζής, Ευάγγελος", "Evangelos Chatzis"], 1),
        (["Коваль, Олена", "Koval, Oleh"], 2),
        (["Іванов, Олександр", "Ivanova, Oleksandra"], 2),
        (["Коваль, Олена", "Doe, Jane"], 2),
        (["Коваль, О.", "Koval, O.", "Kowal, O."], 3),
    ],
)
def test_names_in_two_scripts_are_one_person_only_if_they_sound_the_same(given, count):
    assert len(agents(given)) == count


@pytest.mark.parametrize(
    ("given", "kind", "name"),
    [
        ("Haruto Mihon, Zhiwei Lizi", "Thing", None),
        ("Haruto Mihon, John Example", "Thing", None),
        ("Ejemplo Muestra, Nayeli Beatriz", "Person", "Nayeli Beatriz Ejemplo Muestra"),
        ("Gómez Muestra, Nayeli Itzel", "Person", "Nayeli Itzel Gómez Muestra"),
        ("Ejemplo Muestra, Nayeli Itzel, 1901-1980", "Person", "Nayeli Itzel Ejemplo Muestra"),
        ("Primjer, d.o.o.", "Organization", None),
        ("Acme d.o.o.", "Organization", None),
        ("Przykład sp. z o.o.", "Organization", None),
        ("Musterfreunde e.V.", "Organization", None),
        ("Muster, E.V.", "Person", "E. V. Muster"),
        ("ExampleTalks.NET", "Thing", None),
        ("Exemplo, FMA", "Person", "FMA Exemplo"),
        ("Exemplo, JMAC", "Person", "JMAC Exemplo"),
        ("EXEMPLO, ANA", "Person", "Ana Exemplo"),
        ("Photographer : Doe, Jane", "Person", "Jane Doe"),
        ("Oeverein, P", "Thing", None),
        ("Voorbeeld, Drs H van der", "Person", "H. van der Voorbeeld"),
    ],
)
def test_a_name_is_changed_only_as_far_as_its_form_is_clear(given, kind, name):
    assert brief(given) == [(kind, name or given)]


def test_the_rest_of_a_record_tells_one_inverted_name_from_two_people():
    doubtful, person = "Ejemplo Muestra, Nayeli Itzel", ("Person", "Nayeli Itzel Ejemplo Muestra")
    assert brief(doubtful, "Example University")[0] == ("Thing", doubtful)
    assert brief(doubtful, "Doe, Jane")[0] == person
    assert brief({"text": doubtful, "nameType": "Personal"}) == [person]
