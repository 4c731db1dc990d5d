"""Small invented graphs, and queries over them that mix every part of SPARQL."""

from dataclasses import dataclass
from random import Random

from support.planning import BASE

NODES = [":a", ":b", ":c", ":d"]
PROPERTIES = [":p", ":q", ":r"]
CLASSES = [":A", ":B"]
GRAPHS = [":g", ":h"]
# Several are equal without being the same term.
LITERALS = ["1", "1.0", "1e0", "2", '"1"', '"x"', '"x"@en', '"x"^^:odd', "true"]
VARIABLES = ["?a", "?b", "?c", "?d", "?e"]


def random_graph(random: Random) -> str:
    """TriG. A triple may be in both graphs."""

    def triple():
        if random.random() < 0.15:
            return f"{random.choice(NODES)} a {random.choice(CLASSES)} ."
        value = random.choice(NODES if random.random() < 0.65 else LITERALS)
        return f"{random.choice(NODES)} {random.choice(PROPERTIES)} {value} ."

    return "\n".join(f"{name} {{ {' '.join(triple() for _ in range(random.randint(6, 22)))} }}" for name in GRAPHS)


@dataclass
class QueryInventor:
    random: Random

    def query(self) -> tuple[str, bool]:
        """A query, and whether it asks for one order of all its rows."""
        dataset = self._pick([""] * 9 + ["FROM :g", "FROM :g FROM :h FROM NAMED :h", "FROM NAMED :g"])
        if self._chance(0.1):
            head = self._pick(["ASK", "CONSTRUCT { ?a :p ?b . ?c :q ?d }", "DESCRIBE ?a", "DESCRIBE *"])
            text, is_ordered = f"{head} {dataset} {self._group(2)}", False
        else:
            text, is_ordered = self._select(2, dataset)
        return f"PREFIX : <{BASE}> {text}", is_ordered

    def _pick(self, choices):
        return self.random.choice(choices)

    def _chance(self, share):
        return self.random.random() < share

    def _variable(self):
        return self._pick(VARIABLES[:3] if self._chance(0.6) else VARIABLES)

    def _constant(self):
        return self._pick(NODES if self._chance(0.6) else [*LITERALS, *CLASSES, ":absent"])

    def _select(self, depth, dataset=""):
        body = self._pick([lambda: self._group(depth)] * 8 + [self._single_triple, self._star, self._beside_groups])()
        names = sorted({self._variable() for _ in range(3)} | ({"?g"} if "?g" in body else set()))
        values = self._values() if self._chance(0.08) else ""
        if self._chance(0.25):
            keys = " ".join(self.random.sample(names, self.random.randint(0, min(len(names), 2))))
            counted = self._pick(["*", "*", self._variable(), f"DISTINCT {self._variable()}", "DISTINCT *"])
            grouping = f"GROUP BY {keys} {self._pick(['', '', 'HAVING(COUNT(*) > 1)'])}" if keys else ""
            return f"SELECT {keys} (COUNT({counted}) AS ?n{depth}) {dataset} {body} {grouping} {values}", False
        head = f"SELECT {self._pick(['', '', 'DISTINCT'])}"
        if self._chance(0.06):
            test = f"({self._pick(['', 'NOT'])} EXISTS {self._group(depth - 1 if depth else 0)} AS ?t{depth})"
            return f"{head} {' '.join(names)} {test} {dataset} {body} {values}", False
        if self._chance(0.25):
            # Terms that are equal sort alike, so they are sorted by their spelling.
            keys = " ".join(f"{self._pick(['ASC', 'DESC'])}({_spelling(name)})" for name in names)
            page = self._pick(["", "LIMIT 3", "LIMIT 4 OFFSET 2", "LIMIT 1"])
            if self._chance(0.5):
                # Oxigraph has no one order for numbers and strings together.
                first = self._variable()
                body = f"{{ {body} FILTER(COALESCE(!isNumeric({first}), true)) }}"
                keys, values = f"{self._pick(['ASC', 'DESC'])}({first}) {keys}", ""
            return f"{head} {' '.join(names)} {dataset} {body} ORDER BY {keys} {page} {values}", True
        return f"{head} {self._pick(['*', ' '.join(names)])} {dataset} {body} {values}", False

    def _single_triple(self):
        triple = self._pick(["?a ?b ?c", "?a a ?b", "?a a :A", "?a :p ?b", "?a ?b ?a", "[] ?a []"])
        return self._pick([f"{{ {triple} }}", f"{{ GRAPH ?g {{ {triple} }} }}", f"{{ GRAPH :h {{ {triple} }} }}"])

    def _beside_groups(self):
        """Triples around a sub-select that counts."""
        body = f"{{ {self._triple()} ?a :q ?c {self._element(0)} }}"
        counts = f"{{ SELECT ?a (COUNT(*) AS ?k) {body} GROUP BY ?a }}"
        around = [f"?a :p {self._constant()} .", self._triple(), self._pick([counts, f"OPTIONAL {counts}"])]
        return f"{{ {' '.join(self.random.sample(around, 3))} BIND(?k AS ?e) }}"

    def _star(self):
        """What a query that counts by a facet looks like."""
        about = self._pick(["?b :q ?c", "?b :r ?c . ?c :p ?d", "OPTIONAL { ?b :q ?c }", f"?b {self._path(1)} ?c"])
        either = f"FILTER(?a = {self._constant()} || {self._variable()} = {self._constant()})"
        condition = self._pick(["", f"FILTER({self._condition(1)})", either])
        first = self._pick(["?a :p ?b ."] * 3 + ["?a ?b ?e .", "GRAPH ?b { ?a :p ?e }", "BIND(:a AS ?b) ?a :p ?b ."])
        return f"{{ {first} {self._triple()} {about} {condition} }}"

    def _group(self, depth):
        first = [self._triple()] if self._chance(0.85) else []
        others = [self._element(depth) for _ in range(self.random.randint(0, depth + 1) + depth // 2)]
        return f"{{ {' '.join(first + others)} }}"

    def _element(self, depth):
        plain = [self._triple] * 5 + [self._values, self._bind, *[lambda: f"FILTER({self._condition(depth)})"] * 3]
        nested = [
            *[lambda: f"OPTIONAL {self._group(depth - 1)}"] * 3,
            lambda: f"MINUS {self._group(depth - 1)}",
            lambda: f"{self._group(depth - 1)} UNION {self._group(depth - 1)}",
            lambda: self._group(depth - 1),
            lambda: f"{{ {self._select(depth - 1)[0]} }}",
            lambda: f"GRAPH {self._pick(['?g', '?g', *GRAPHS])} {self._group(depth - 1)}",
            lambda: f"FILTER {self._pick(['', 'NOT'])} EXISTS {self._group(depth - 1)}",
        ]
        return self._pick(plain + nested if depth else plain)()

    def _triple(self):
        subject = self._variable() if self._chance(0.88) else self._pick([*NODES, "[]"])
        if self._chance(0.1):
            return f"{subject} a {self._pick([*CLASSES, self._variable()])} ."
        value = self._variable() if self._chance(0.82) else self._pick([self._constant(), "[]", "[ :p ?a ]"])
        predicate = self._pick([self._pick(PROPERTIES)] * 12 + [self._path(2), self._path(1), self._variable()])
        return f"{subject} {predicate} {value} ."

    def _path(self, depth):
        if not depth:
            return self._pick(PROPERTIES)
        one, other = self._path(depth - 1), self._path(depth - 1)
        forms = [f"{one}/{other}", f"{one}|{other}", f"^{one}", f"{one}*", f"{one}+", f"{one}?", "!:p"]
        return f"({self._pick(forms)})"

    def _values(self):
        names = sorted({self._variable() for _ in range(self.random.randint(1, 2))})
        rows = (
            f"({' '.join('UNDEF' if self._chance(0.15) else self._constant() for _ in names)})"
            for _ in range(self.random.randint(0, 4))
        )
        return f"VALUES ({' '.join(names)}) {{ {' '.join(rows)} }}"

    def _bind(self):
        one, other = self._variable(), self._variable()
        value = self._pick([one, self._constant(), f"{one} + 1", f"COALESCE({one}, {other})", f"BOUND({one})"])
        return f"BIND({value} AS {self._pick(VARIABLES[2:])})"

    def _condition(self, depth):
        one, other, constant = self._variable(), self._variable(), self._constant()
        if self._chance(0.2):
            return f"{self._condition(depth)} {self._pick(['&&', '||'])} {self._condition(0)}"
        tests = [f"{one} = {constant}", f"{one} = {other}", f"{one} != {other}", f"{one} != {constant}", f"{one}<2"]
        tests += [f"BOUND({one})", f"!BOUND({one})", f"isIRI({one})", f"sameTerm({constant}, {one})"]
        tests += [f"{one} IN ({constant}, {self._constant()})", f"{one} NOT IN ({constant})"]
        return f"!EXISTS {self._group(depth - 1)}" if depth and self._chance(0.1) else self._pick(tests)


def _spelling(name):
    return f'CONCAT(COALESCE(STR({name}), ""), " ", COALESCE(STR(DATATYPE({name})), ""))'
