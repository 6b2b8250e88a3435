"""The graph analytics and GraphML against NetworkX, on a server that this script starts.

After `npm run build`, and `pip install -r test/clients/requirements.txt`, run it with Python.
"""

import gc
import io
import json
import lzma
import math
import os
import random
import subprocess
import unittest
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import networkx as nx
from rdflib import RDF, RDFS, Graph, Literal, Namespace

EX = Namespace("http://example.org/")
TYPE = f"<{RDF.type}>"
SP2BENCH = Path(os.environ.get("QUADCUBE_TEST_DATA", ""), "sp2bench/sp2b-1m.nt.xz")


def setUpModule():
    global dataset
    # Collecting among millions of live dictionaries would take half of the time.
    gc.disable()
    script = Path(__file__).with_name("serve.js")
    server = subprocess.Popen(["node", script, "2"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    unittest.addModuleCleanup(server.communicate)
    dataset = server.stdout.readline().decode().strip().removesuffix("/sparql")


def call(method, path, body=None, **parameters):
    request = Request(f"{dataset}{path}?{urlencode(parameters)}", body, method=method)
    request.add_header("Content-Type", "text/plain")
    with urlopen(request) as response:
        return response.read()


def analyse(operator, **step):
    """For each property that the operator writes, the nodes' values."""
    patch = call("POST", f"/olap/{operator}", json.dumps(step).encode(), output="delta")
    values = {f"<urn:quadcube:{operator}>": {}, "<urn:quadcube:previous>": {}}
    lines = patch.decode().splitlines()[1:-1]
    for line in lines:
        _, node, predicate, value, _ = line.split(" ", 4)
        values[predicate][node] = float(value.split('"')[1]) if value[0] == '"' else value
    assert len(lines) == sum(map(len, values.values())), "a node has several values"
    return list(values.values())


def load(ntriples):
    """Gives the same graph as the server then has. Blank nodes get labels there, so those are read back."""
    call("PUT", "/data", ntriples, format="ntriples")
    if b"_:" in ntriples:
        ntriples = call("GET", "/data", format="ntriples")
    triples = (line.split(" ", 3) for line in ntriples.decode().split("\n") if line)
    return nx.DiGraph((s, o) for s, p, o, _ in triples if p != TYPE and o[0] != '"')


class AnalyticsTest(unittest.TestCase):
    def tearDown(self):
        gc.collect()

    def same(self, ours, theirs):
        """Says no more than the first few differences, as there may be a million."""
        if ours == theirs:
            return
        self.assertEqual(len(ours), len(theirs))
        wrong = [(node, ours.get(node), value) for node, value in theirs.items() if ours.get(node) != value]
        self.assertEqual(wrong[:5], [])

    def check_components(self, graph):
        firsts = {}
        for component in nx.weakly_connected_components(graph):
            firsts.update(dict.fromkeys(component, min(component)))
        self.same(analyse("components")[0], firsts)

    def check_pagerank(self, graph, damping=0.85):
        ours = analyse("pagerank", damping=damping)[0]
        theirs = nx.pagerank(graph, damping, tol=1e-10 / len(graph), max_iter=1000)
        self.assertEqual(len(ours), len(theirs))
        self.assertLess(sum(abs(ours[node] - rank) for node, rank in theirs.items()), 3e-8)
        self.assertAlmostEqual(math.fsum(ours.values()), 1, 10)

    def check_paths(self, graph, start):
        hops, previous = analyse("shortest-paths", directed=graph.is_directed(), **{"from": start})
        before, levels = nx.predecessor(graph, start, return_seen=True)
        self.same(hops, levels)
        self.same(previous, {node: min(nodes) for node, nodes in before.items() if nodes})

    def check_all(self, graph, start, damping=0.85):
        self.check_components(graph)
        self.check_pagerank(graph, damping)
        self.check_paths(graph, start)
        self.same(analyse("degrees")[0], dict(graph.degree))
        self.same(analyse("degrees", direction="in")[0], dict(graph.in_degree))
        self.same(analyse("degrees", direction="out")[0], dict(graph.out_degree))
        undirected = nx.Graph(graph.edges)
        self.check_paths(undirected, start)
        self.same(analyse("triangles")[0], nx.triangles(undirected))

    def near(self, ours, theirs, error=1e-9):
        self.assertEqual(ours.keys(), theirs.keys())
        self.assertLess(sum(abs(ours[node] - value) for node, value in theirs.items()), error)

    def check_weighted(self, graph, start, **step):
        ranks = nx.pagerank(graph, tol=1e-10 / len(graph), max_iter=1000)
        self.near(analyse("pagerank", **step)[0], ranks, 3e-8)
        for direction, degree in {"both": graph.degree, "in": graph.in_degree, "out": graph.out_degree}.items():
            self.near(analyse("degrees", direction=direction, **step)[0], dict(degree(weight="weight")))
        both_ways = nx.MultiGraph(list(graph.edges(data=True)))
        for own in graph, both_ways:
            distances, previous = analyse("shortest-paths", directed=own.is_directed(), **{"from": start}, **step)
            before, theirs = nx.dijkstra_predecessor_and_distance(own, start)
            self.near(distances, theirs)
            self.assertEqual(previous.keys(), theirs.keys() - {start})
            self.assertEqual([node for node, last in previous.items() if last not in before[node]], [])
            self.assertTrue(nx.is_directed_acyclic_graph(nx.DiGraph(list(previous.items()))))

    def test_random_graphs(self):
        """With loops, parallel edges, dangling nodes, hubs, and triples that are no edges."""
        for seed in range(24):
            dice = random.Random(seed)
            nodes = dice.choice([2, 10, 60, 400, 3000])
            pick = lambda: f"<{EX}{int(nodes * dice.random() ** dice.choice([1, 3]))}>"
            lines = [f"<{EX}0> <{EX}p> {pick()} .\n"]
            for _ in range(int(nodes * dice.choice([0.6, 2, 8]))):
                subject = pick()
                value = dice.choices([pick(), subject, '"text"'], [20, 1, 2])[0]
                for predicate in dice.sample([f"<{EX}p>", f"<{EX}q>", TYPE], dice.choice([1, 1, 2])):
                    lines.append(f"{subject} {predicate} {value} .\n")
            with self.subTest(seed=seed):
                self.check_all(load("".join(lines).encode()), f"<{EX}0>", dice.choice([0.85, 0.5, 0.95]))

    def test_random_weights(self):
        """With parallel edges, loops, and weights that are 0, missing or fractions."""
        for seed in range(24):
            dice = random.Random(seed)
            nodes = dice.choice([2, 10, 60, 400, 3000])
            weights = dice.choice([range(4), range(1, 1000), [dice.random() for _ in range(50)]])
            parallel, combine = dice.choice([("sum", sum), ("min", min), ("max", max)])
            pick = lambda: f"<{EX}{int(nodes * dice.random() ** dice.choice([1, 3]))}>"
            lines, given = [], {}
            for edge in range(1 + int(nodes * dice.choice([0.6, 2, 8]))):
                ends = (pick() if edge else f"<{EX}0>", pick())
                weight = dice.choice(weights) if dice.random() < 0.9 else None
                given.setdefault(ends, []).append(1 if weight is None else weight)
                said = f"<{EX}note> 1" if weight is None else f"<{EX}weight> {weight}"
                lines.append(f"{ends[0]} <{EX}p> {ends[1]} {{| {said} |}} .\n")
            call("PUT", "/data", "".join(lines).encode(), format="turtle")
            graph = nx.DiGraph((*ends, {"weight": combine(all)}) for ends, all in given.items())
            with self.subTest(seed=seed):
                self.check_weighted(graph, f"<{EX}0>", weight=f"{EX}weight", parallel=parallel, defaultWeight=1)

    def test_cells_and_connected_individuals(self):
        """Trips in several graphs become edges, and each graph is ranked by its own counts."""
        dice = random.Random(1)
        graphs, lines = {}, []
        for trip in range(3000):
            name = int(6 * dice.random() ** 3)
            start, end = (f"<{EX}{int(40 * dice.random() ** 2)}>" for _ in range(2))
            graph = graphs.setdefault(f"<{EX}g{name}>", nx.MultiDiGraph())
            graph.add_edge(start, end)
            lines.append(f"<{EX}g{name}> {{ <{EX}t{trip}> <{EX}from> {start} ; <{EX}to> {end} }}\n")
        call("PUT", "/data", "".join(lines).encode(), format="trig")
        steps = [
            {"operator": "connect", "from": f"{EX}from", "to": f"{EX}to", "predicate": f"{EX}trips"},
            {"operator": "pagerank", "weight": "urn:quadcube:count", "per": "cell"},
        ]
        query = "SELECT * { GRAPH ?g { ?node <urn:quadcube:pagerank> ?rank } }"
        answer = json.loads(call("POST", "/olap", json.dumps({"steps": steps, "query": query}).encode()))
        ours = {name: {} for name in graphs}
        for row in answer["results"]["bindings"]:
            ours[f"<{row['g']['value']}>"][f"<{row['node']['value']}>"] = float(row["rank"]["value"])
        for name, graph in graphs.items():
            self.near(ours[name], nx.pagerank(graph, tol=1e-13, max_iter=1000), 1e-8)

    def test_chain_of_a_million(self):
        links = [f"<a:{i}> <a:next> <a:{i + 1}> .\n" for i in range(1_000_000)]
        graph = load("".join(reversed(links)).encode())
        self.check_components(graph)
        self.check_pagerank(graph)
        self.check_paths(graph, "<a:0>")
        self.same(analyse("degrees")[0], dict(graph.degree))
        self.same(analyse("triangles")[0], nx.triangles(nx.Graph(graph.edges)))

    @unittest.skipUnless(SP2BENCH.exists(), "needs the SP²Bench data, in QUADCUBE_TEST_DATA")
    def test_sp2bench(self):
        graph = load(lzma.decompress(SP2BENCH.read_bytes()))
        self.check_all(graph, max((node for node in graph if node[0] == "<"), key=graph.out_degree))


class GraphmlTest(unittest.TestCase):
    def test_networkx_reads_ours(self):
        trig = f"""PREFIX : <{EX}>
            :ann a :Person ; :name "<Änn> & \\"co\\"\\r\\n" ; :age 30 ; :score 1.5e0 ; :pilot true ; :tag "a", "b" .
            :ann :knows :bob . :g {{ :ann :knows :bob }}"""
        call("PUT", "/data", trig.encode(), format="trig")
        graph = nx.read_graphml(io.BytesIO(call("GET", "/data", format="graphml", base=EX)))
        ann = {"labels": ":Person", "name": '<Änn> & "co"\r\n', "age": 30, "score": 1.5, "pilot": True}
        self.assertEqual(dict(graph.nodes(data=True)), {"ann": {**ann, "tag": '["a","b"]'}, "bob": {}})
        self.assertCountEqual(
            graph.edges(data=True),
            [("ann", "bob", {"label": "knows"}), ("ann", "bob", {"label": "knows", "graph": "g"})],
        )

    def test_networkx_reads_a_weighted_network(self):
        trips = [("a", "b", 1), ("a", "b", 4), ("b", "a", 7)]
        turtle = "".join(f"[] :from :{a} ; :to :{b} ; :late {late} ." for a, b, late in trips)
        call("PUT", "/data", f"PREFIX : <{EX}> :g {{ {turtle} }}".encode(), format="trig")
        step = {"from": f"{EX}from", "to": f"{EX}to", "predicate": f"{EX}trips"}
        step["aggregates"] = [{"property": f"{EX}late", "function": "sum", "as": f"{EX}weight"}]
        file = call("POST", "/olap/connect", json.dumps(step).encode(), format="graphml", base=EX)
        graph = nx.read_graphml(io.BytesIO(file))
        self.assertCountEqual(graph.edges(data="weight"), [("a", "b", 5), ("b", "a", 7)])
        self.assertEqual(dict(graph.out_degree(weight="urn:quadcube:count")), {"a": 2, "b": 1})

    def test_we_read_its_own(self):
        graph = nx.MultiDiGraph(name="staff")
        graph.add_node("ann", name="<Änn>", age=30, score=-0.5, pilot=True)
        graph.add_node("bob", age="old")
        graph.add_node("all alone")
        graph.add_edge("ann", "bob", label="knows", weight=1.5)
        graph.add_edge("ann", "bob", label="knows", weight=2.5)
        graph.add_edge("bob", "bob")
        file = io.BytesIO()
        nx.write_graphml(graph, file)
        call("PUT", "/data", file.getvalue(), base=EX)

        expected = Graph()
        for node, properties in graph.nodes(data=True):
            for key, value in properties.items():
                expected.add((EX[node], EX[key], Literal(value)))
        expected.add((EX["all%20alone"], RDF.type, RDFS.Resource))
        expected.add((EX.ann, EX.knows, EX.bob)).add((EX.bob, EX.edge, EX.bob))
        ours = Graph().parse(data=call("GET", "/data", format="ntriples"), format="nt")
        weights = []
        for statement in list(ours.subjects(RDF.type, RDF.Statement)):
            *edge, weight = (ours.value(statement, p) for p in (RDF.subject, RDF.predicate, RDF.object, EX.weight))
            self.assertEqual(edge, [EX.ann, EX.knows, EX.bob])
            weights.append(weight.value)
            ours.remove((statement, None, None))
        self.assertCountEqual(weights, [1.5, 2.5])
        self.assertEqual(set(ours), set(expected))

    def test_a_random_graph_comes_back(self):
        graph = nx.relabel_nodes(nx.gnm_random_graph(300, 900, seed=1, directed=True), "n/{} é".format)
        nx.set_node_attributes(graph, nx.pagerank(graph), "rank")
        nx.set_edge_attributes(graph, "links to", "label")
        call("PUT", "/data", "\n".join(nx.generate_graphml(graph)).encode(), base=EX)
        back = nx.read_graphml(io.BytesIO(call("GET", "/data", format="graphml", base=EX)))
        self.assertEqual(dict(back.nodes(data=True)), dict(graph.nodes(data=True)))
        self.assertEqual(nx.to_dict_of_dicts(back), nx.to_dict_of_dicts(graph))


if __name__ == "__main__":
    unittest.main()
