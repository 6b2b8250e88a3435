"""Closes a Turtle file with reasonable, and prints the seconds and the triples as JSON.

Reading is not timed. Making Python objects of the result is, since reason() does both.
"""
import json
import sys
import time

import reasonable

reasoner = reasonable.PyReasoner()
reasoner.load_file(sys.argv[1])
started = time.perf_counter()
triples = reasoner.reason()
print(json.dumps({"seconds": time.perf_counter() - started, "triples": len(triples)}))
