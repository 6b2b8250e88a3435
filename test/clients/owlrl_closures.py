"""Compares closures with those of owlrl. Each argument NAME stands for NAME.nt and, by Quadcube, NAME.closed.nt."""
import sys

from owlrl import OWLRL_Semantics
from rdflib import OWL, RDF, RDFS, Graph, Literal, URIRef

BELOW = {OWL.equivalentClass: RDFS.subClassOf, OWL.equivalentProperty: RDFS.subPropertyOf}


class Rules(OWLRL_Semantics):
    """Without the axiomatic triples, and the rules on datatypes."""

    def one_time_rules(self):
        pass

    def _datatypes(self, *_):
        pass

    def _schema_vocabulary(self, triple, cycle):
        """owlrl skips the cases of the schema rules that lead from a term back to itself."""
        s, p, o = triple
        # It also applies scm-op to an rdf:Property, which the specification does not.
        if (p, o) != (RDF.type, RDF.Property):
            super()._schema_vocabulary(triple, cycle)
        if p in (RDFS.subClassOf, RDFS.subPropertyOf) and (o, p, s) in self.graph:
            self.store_triple((s, p, s))
        if p == RDFS.subPropertyOf and s == o:
            self.store_triple((s, OWL.equivalentProperty, s))
        if p in BELOW and s == o:
            self.store_triple((s, BELOW[p], s))


def comparable(graph):
    """Without what is no RDF, the axiomatic annotation properties, and owlrl's reports of errors."""
    return {
        (s, p, o)
        for s, p, o in graph
        if isinstance(p, URIRef)
        and not isinstance(s, Literal)
        and not (p == OWL.sameAs and s == o)
        and not (o == OWL.AnnotationProperty and str(s).startswith((str(OWL), str(RDFS))))
        and "daml.org/2002/03/agents" not in str(p) + str(o)
    }


failures = 0
for name in sys.argv[1:]:
    graph = Graph().parse(f"{name}.nt")
    Rules(graph, False, False).closure()
    theirs = comparable(graph)
    ours = comparable(Graph().parse(f"{name}.closed.nt"))
    print(f"{name}: {len(ours)} triples, {len(theirs - ours)} missing, {len(ours - theirs)} extra")
    for label, triples in (("missing", theirs - ours), ("extra", ours - theirs)):
        for triple in sorted(triples)[:5]:
            print(" ", label, *(term.n3() for term in triple))
    failures += theirs != ours
sys.exit(1 if failures else 0)
