"""Closes a Turtle file with reasonable within so many megabytes, and prints the seconds and the triples as JSON.

Only the reasoning is timed. reason() goes on to make an rdflib object of each term, which costs more
time and memory than the reasoning. So it gets a stand-in for rdflib, whose first use stops the clock.
"""
import json
import resource
import sys
import time
import types

import reasonable

finished = None


def term(*_, **__):
    global finished
    finished = finished or time.perf_counter()


sys.modules["rdflib"] = types.SimpleNamespace(URIRef=term, BNode=term, Literal=term)

limit = int(sys.argv[2]) * 10**6
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))

reasoner = reasonable.PyReasoner()
reasoner.load_file(sys.argv[1])
started = time.perf_counter()
triples = reasoner.reason()
print(json.dumps({"seconds": finished - started, "triples": len(triples)}))
