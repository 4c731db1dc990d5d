"""Each rewriting alone: where it applies, and where it would change the answer and so does not."""

import pytest

from stook.query.planner import first_rows, rewritings, selects
from stook.query.planner.parsing import parse
from stook.query.planner.planning import plan
from stook.query.planner.printing import printed, printed_element
from stook.query.planner.tree import QueryDataset
from support.planning import BASE, answer, checked_plan, loaded

PREFIX = f"PREFIX : <{BASE}> "
ITEMS = 1500


@pytest.fixture(scope="module")
def items():
    """Items with a name each, in ten colours. Every third has a note, and every item has a copy of the same name."""
    first = " ".join(
        f':i{n} a :Item ; :name "name {n * 7 % ITEMS:04}" ; :colour :c{n % 10} ; :size {n % 4} .'
        + (f' :i{n} :note "note" .' if n % 3 == 0 else "")
        for n in range(ITEMS)
    )
    second = " ".join(f':j{n} a :Copy ; :title "name {n:04}" .' for n in range(ITEMS))
    return loaded(f":g {{ {first} }} :h {{ {second} :c1 :rank 1 . :c2 :rank 1.0 . :c3 :rank 1e0 . }}")


def used(statistics, query, **options):
    return set(checked_plan(statistics, PREFIX + query, **options).rewritings)


def where(pattern):
    return parse(f"{PREFIX} ASK {{ {pattern} }}").select.where


def flat(element):
    return " ".join(printed_element(element).split())


@pytest.mark.parametrize(
    ("name", "query"),
    [
        ("row-by-row", 'SELECT * { ?i a :Item ; :colour ?c ; :name "name 0007" }'),
        ("hash-join", "SELECT * { ?i a :Item ; :name ?n . ?j a :Copy ; :title ?n }"),
        ("required-first", 'SELECT * { ?i a :Item OPTIONAL { ?i :note ?x } ?i :name "name 0021" }'),
        ("optional-by-row", 'SELECT * { ?i :name "name 0021" OPTIONAL { ?i :colour ?c . ?c :rank ?r } }'),
        ("minus-by-row", 'SELECT * { ?i :name "name 0007" MINUS { ?i :note ?x } }'),
        ("exists-as-join", "SELECT * { ?i a :Item FILTER NOT EXISTS { ?i :note ?x } }"),
        ("exists-as-join", "SELECT * { ?i :size ?s FILTER EXISTS { ?other :size ?s } }"),
        ("constants-into-patterns", 'SELECT * { ?i :name ?n FILTER(?n = "name 0007" || "name 0014" = ?n) }'),
        ("constants-into-patterns", f"SELECT * {{ ?i :colour ?c FILTER(?c IN (:c1, <{BASE}c1>, :c2)) }}"),
        ("constants-into-patterns", 'SELECT * { BIND("name 0007" AS ?n) ?i a :Item ; :name ?n }'),
        ("row-by-row", "SELECT ?c (EXISTS { ?i a :Item ; :colour ?c ; :size 1 } AS ?is) { ?c :rank ?r }"),
        ("join-by-equality", "SELECT * { ?c :rank ?r . ?i :size ?s FILTER(?r = ?s) }"),
        ("kept-counts", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"),
        ("kept-counts", "SELECT (COUNT(?s) AS ?n) FROM :h { ?s a :Copy }"),
        ("kept-counts", "SELECT ?g ?c (COUNT(?s) AS ?n) { GRAPH ?g { ?s a ?c } } GROUP BY ?g ?c HAVING(COUNT(*) > 1)"),
        ("kept-counts", "SELECT DISTINCT ?p { [] ?p [] FILTER(?p != :name) }"),
        ("kept-counts", "SELECT (COUNT(DISTINCT ?g) AS ?n) { GRAPH ?g { ?s ?p ?o } }"),
    ],
)
def test_a_rewriting_applies(name, query, items):
    assert name in used(items, query)
    assert answer(items.store, PREFIX + query)[1]


@pytest.mark.parametrize(
    ("name", "query"),
    [
        ("required-first", "SELECT * { ?i :colour :c1 OPTIONAL { ?i :note ?x } :i0 :note ?x }"),
        ("required-first", "SELECT * { ?c :rank ?r BIND(BOUND(?i) AS ?b) ?i :colour ?c }"),
        ("optional-by-row", "SELECT * { ?c :rank ?r OPTIONAL { VALUES ?r { 1 } :i1 :size ?s } }"),
        ("minus-by-row", "SELECT * { ?c :rank ?r MINUS { ?i :note ?x } }"),
        ("exists-as-join", "SELECT * { ?i :size ?s FILTER NOT EXISTS { ?c :rank ?r FILTER(?r > ?s) } }"),
        ("constants-into-patterns", "SELECT * { ?c :rank ?r FILTER(?r = 1) }"),
        ("constants-into-patterns", 'SELECT * { ?i a :Item OPTIONAL { ?i :note ?x } FILTER(?x = "note") }'),
        ("constants-into-patterns", "SELECT * { BIND(01 AS ?r) ?c :rank ?r }"),
        ("row-by-row", "SELECT (:c1 AS ?c) (EXISTS { ?i a :Item ; :colour ?c } AS ?is) { :c1 :rank ?r }"),
        ("kept-counts", "SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s ?p ?o }"),
        ("kept-counts", "SELECT (COUNT(*) AS ?n) { ?s ?p ?s }"),
        ("kept-counts", "SELECT (SUM(1) AS ?n) { ?s a ?c }"),
        ("kept-counts", "SELECT ?c { ?s a ?c }"),
        ("first-rows", "SELECT DISTINCT ?c { ?i :colour ?c ; :name ?n } ORDER BY ?n LIMIT 3"),
    ],
)
def test_a_rewriting_stays_away(name, query, items, samples_are_free):
    assert name not in used(items, query)


@pytest.mark.parametrize(
    ("selected", "applies"), [("COUNT(?i)", True), ("COUNT(*) + 1", True), ("SUM(?r)", False), ("COUNT(?r)", False)]
)
def test_rows_are_counted_before_their_key_is_looked_up(selected, applies, items, monkeypatch):
    monkeypatch.setattr(selects, "COST_WORTH_ANOTHER_PLAN", 0)
    query = f"SELECT ?r ({selected} AS ?n) {{ ?i a :Item ; :colour ?c OPTIONAL {{ ?c :rank ?r }} }} GROUP BY ?r"
    assert ("count-early" in used(items, query)) == applies


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?p ?r (COUNT(*) AS ?n) { ?s ?p ?o OPTIONAL { ?p :rank ?r } } GROUP BY ?p ?r",
        "SELECT DISTINCT ?g ?r { GRAPH ?g { ?s ?p ?o } OPTIONAL { ?g :rank ?r } }",
    ],
)
def test_properties_and_graphs_come_from_the_kept_counts_with_what_is_said_of_them(query, items, monkeypatch):
    monkeypatch.setattr(selects, "COST_WORTH_ANOTHER_PLAN", 0)
    assert "kept-counts" in used(items, query)


@pytest.mark.parametrize(
    ("other", "applies", "rows"), [("?i = :i1", True, 1), ("?i IN (:i1, :i2)", True, 2), ("?s = 0", False, 376)]
)
def test_a_row_that_passes_two_alternatives_comes_once(other, applies, rows, items, monkeypatch):
    monkeypatch.setattr(selects, "COST_WORTH_ANOTHER_PLAN", 0)
    query = f'SELECT * {{ ?i :name ?n ; :size ?s FILTER(?n = "name 0007" || {other}) }}'
    assert ("alternatives-apart" in used(items, query)) == applies
    assert len(answer(items.store, plan(PREFIX + query, items, BASE).text)[1]) == rows


@pytest.mark.parametrize(
    ("pattern", "applies"),
    [
        ('?i :name "name 0021" { %s }', True),
        ('{ %s } ?i :name "name 0021"', True),
        ('?i :name "name 0021" OPTIONAL { %s }', True),
        ('OPTIONAL { %s } ?i :name "name 0021"', False),
        ('?i :name "name 0021" { %s ORDER BY ?i LIMIT 2000 }', False),
    ],
)
def test_only_the_wanted_groups_are_made(pattern, applies, items, monkeypatch):
    monkeypatch.setattr(selects, "COST_WORTH_ANOTHER_PLAN", 0)
    query = "SELECT * { " + pattern % "SELECT ?i (COUNT(*) AS ?n) { ?i :size ?s } GROUP BY ?i" + " }"
    assert ("wanted-groups" in used(items, query)) == applies
    assert answer(items.store, PREFIX + query)[1]


@pytest.fixture
def samples_are_free(monkeypatch):
    """These items are too few for a sample to pay."""
    monkeypatch.setattr(first_rows, "_SHARE_FOR_THE_SAMPLE", 10)


@pytest.mark.parametrize(
    "pattern", ["?i :name ?n", "?i a :Item ; :name ?n", "?i :size ?s ; :name ?n OPTIONAL { ?i :x ?n }"]
)
@pytest.mark.parametrize("order", ["?n LIMIT 5", "DESC(?n) LIMIT 5 OFFSET 10", "ASC(?i) LIMIT 5 OFFSET 300"])
def test_only_the_first_rows_are_sorted(pattern, order, items, samples_are_free):
    made = checked_plan(items, f"{PREFIX} SELECT ?i ?n {{ {pattern} }} ORDER BY {order}", is_ordered=True)
    assert "first-rows" in made.rewritings
    assert "COALESCE" in made.text


@pytest.mark.parametrize("order", ["?x ?i", "DESC(?x) ?i"])
def test_rows_that_cannot_be_compared_with_the_sample_are_kept(order, items, samples_are_free):
    pattern = "{ ?i :name ?x } UNION { ?i :colour ?x FILTER(?x = :c1) } UNION { ?i :name 'name 0007' }"
    query = f"SELECT ?i ?x {{ ?i a :Item ; :name ?n . {{ {pattern} }} }} ORDER BY {order} LIMIT 200"
    assert "first-rows" in used(items, query, is_ordered=True)


def test_a_first_key_with_many_ties_still_bounds_the_rows(items, samples_are_free):
    assert "first-rows" in used(items, "SELECT ?i { ?i :size ?s } ORDER BY DESC(?s) ?i LIMIT 7", is_ordered=True)


@pytest.mark.parametrize("order", ["", "ORDER BY ?n"])
def test_pages_fit_together(order, items, samples_are_free):
    query = PREFIX + "SELECT ?i { ?i :name|:title ?n } " + order
    pages = [plan(f"{query} LIMIT 125 OFFSET {offset}", items, BASE).text for offset in range(0, 1000, 125)]
    assert len({row for page in pages for row in answer(items.store, page)[1]}) == 1000


def test_the_rarest_pattern_comes_first_and_no_cross_product_is_made(items):
    query = 'SELECT * { ?i a :Item . ?j a :Copy . ?i :name ?n . ?j :title ?n . ?i :colour :c1 ; :note "note" }'
    made = checked_plan(items, PREFIX + query)
    assert made.text.index(":colour :c1") < min(made.text.index(name) for name in (":Item", ":Copy", ":note"))
    assert "shares no variable" not in made.trouble
    assert "shares no variable" in plan(PREFIX + "SELECT * { ?i a :Item . ?j a :Copy }", items, BASE).trouble


def test_a_limit_is_reached_without_reading_everything(items):
    query = PREFIX + "SELECT * { ?i a :Item ; :name ?n ; :size ?s }"
    assert plan(query, items, BASE).rewritings == ("hash-join",)
    for limited in (f"{query} LIMIT 5", query.replace("SELECT", "SELECT * { SELECT") + " } LIMIT 5"):
        assert plan(limited, items, BASE).rewritings == ("row-by-row",)


def test_the_protocols_graphs_decide_what_is_counted(items):
    query = "SELECT (COUNT(*) AS ?n) FROM :g { ?s ?p ?o }"
    assert used(items, query, graphs=QueryDataset((BASE + "h",), ())) == {"kept-counts"}


def test_a_filter_waits_for_a_pattern_that_may_bind_what_a_failed_bind_left_open(items):
    query = "SELECT * { :i1 :name ?n BIND(?n + 1 AS ?c) ?c :rank ?r FILTER(BOUND(?c)) }"
    assert len(answer(items.store, checked_plan(items, PREFIX + query).text)[1]) == 3


def test_late_values_count_as_bound_outside_the_pattern(items):
    query = "SELECT * { ?i :size ?s FILTER NOT EXISTS { ?i :note ?x } } VALUES ?x { 1 }"
    assert "outside its braces" in plan(PREFIX + query, items, BASE).reason


def test_groups_are_merged_only_where_their_filters_see_no_more():
    merged = rewritings.groups_merged(where("?a :p ?b { ?a :q ?c FILTER(?c) } { ?a :r ?d FILTER(?b) }"), frozenset())
    assert flat(merged) == "{ ?a :p ?b . ?a :q ?c . FILTER(?c) { ?a :r ?d . FILTER((?b)) } }"


def test_filters_are_split_only_at_their_outermost_and():
    split = rewritings.filters_apart(where("FILTER(?a && (?b && ?c)) FILTER(?a && ?b || ?c)"))
    assert flat(split) == "{ FILTER(?a) FILTER(?b) FILTER(?c) FILTER(?a && ?b || ?c) }"


def test_a_graph_goes_to_each_of_its_triples():
    inside = rewritings.graph_into_triples(where("GRAPH ?g { ?a :p ?b OPTIONAL { ?b :q ?c } }"))
    assert flat(inside) == "{ { GRAPH ?g { ?a :p ?b } OPTIONAL { GRAPH ?g { ?b :q ?c } } } }"


def test_late_values_join_the_pattern_unless_it_is_grouped():
    plain, grouped = (
        parse(f"SELECT ?a {{ ?a ?b ?c }} {each} VALUES ?c {{ 1 }}").select for each in ("", "GROUP BY ?a")
    )
    assert flat(rewritings.values_into_pattern(plain).where) == "{ { ?a ?b ?c . } VALUES (?c) { (1) } }"
    assert rewritings.values_into_pattern(grouped) is grouped


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("?i a :Item LATERAL { ?i :name ?n }", "a plan of its own"),
        ("?i a :Item ; :name ?n FILTER(RAND() < 0.5)", "random values"),
        ("?i a :Item ; !:name ?n", "negated property"),
        ("?i a :Item ; :name (1 2)", "a list"),
        ("?i a :Item ; :name ?n . (1 2)", "a list"),
        ("?i :size ?s { ?i :name ?n FILTER EXISTS { ?c :rank ?s } }", "outside its braces"),
        ("?i :size ?s OPTIONAL { ?c :rank ?r OPTIONAL { ?i :note ?x } }", "outside its braces"),
        ("?i :size ?s OPTIONAL { ?c :rank ?r MINUS { ?i :colour ?c } }", "outside its braces"),
        ("?i :size ?s OPTIONAL { MINUS { } ?c :rank ?r }", "may share no variable"),
        ("?i a :Item ; :name <<( :a :b :c )>>", "cannot read line 1"),
        ("?i a :Item ; :name ?_v1", "keeps the names"),
        ("GRAPH ?g { OPTIONAL { ?i :name ?n } ?i a :Item }", "GRAPH pattern"),
        ("?i :name ?n FILTER(?n IN (" + "1, " * 2000 + "1))", "too long"),
    ],
    ids=lambda value: value[:30],
)
def test_what_is_not_understood_runs_as_written(pattern, reason, items):
    text = f"{PREFIX} SELECT * {{ {pattern} }}"
    made = plan(text, items, BASE)
    assert (made.text, made.rewritings) == (text, ())
    assert reason in made.explanation()


@pytest.mark.parametrize(
    "query",
    [
        'select * where { values (?x ?y) { ("""a\n  # } b""" 01) # c\n (\'\\\'\'@EN-gb undef) (-1.50e0 "1"^^:n) } }',
        "SELECT (?s<2&&?s>0 AS ?b) (STRLEN(?n)-1 AS ?l) (?s -1 AS ?m) { $i :size ?s;:name ?n;. FILTER(?s<2&&?s>0)}",
        'SELECT (GROUP_CONCAT(DISTINCT STR(?r); separator="|") AS ?all) { [ :rank ?r ] } GROUP BY (?r + 0 AS ?k)',
        "CONSTRUCT { ?c :has [ :rank ?r ] } { ?c :rank ?r } ORDER BY DESC(?c) LIMIT 1",
        "CONSTRUCT WHERE { ?c :rank ?r }",
        "DESCRIBE :c1",
        "BASE <http://example.org/a/> ASK { <../c1> ^(:colour|:x)/a? :Item }",
    ],
)
def test_a_query_means_the_same_once_read_and_printed(query, items):
    (names, rows), (own_names, own) = (
        answer(items.store, each) for each in (PREFIX + query, printed(parse(PREFIX + query)))
    )
    assert rows
    assert (own_names, sorted(map(str, own))) == (names, sorted(map(str, rows)))
