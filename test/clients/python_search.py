"""text:query against SQLite's FTS5, on seeded random searches between random writes.

After `npm run build`, run it with Python. QUADCUBE_RANDOM_QUERIES sets the number of searches.
"""

import json
import os
import random
import sqlite3
import subprocess
import unittest
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import Request, urlopen

SEARCHES = int(os.environ.get("QUADCUBE_RANDOM_QUERIES", 400))
SYLLABLES = ["a", "ba", "bé", "Be", "ça", "CA", "ko", "kö", "ñu", "7", "да", "ДА"]
# FTS5 also cuts at a dot or an apostrophe inside a word, where Unicode does not.
GAPS = [" ", " ", " ", ", ", ". ", "-", "/", "\n", ' "', "\\", " — "]


def setUpModule():
    global url
    script = Path(__file__).with_name("serve.js")
    server = subprocess.Popen(["node", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    unittest.addModuleCleanup(server.communicate)
    url = server.stdout.readline().decode().strip()


def post(**form):
    request = Request(url, urlencode(form).encode(), {"Accept": "application/sparql-results+json"})
    with urlopen(request) as response:
        return response.read()


def quoted(text):
    return json.dumps(text, ensure_ascii=False)


class Dice(random.Random):
    def word(self):
        return "".join(self.choices(SYLLABLES, k=self.randint(1, 3)))

    def text(self):
        return "".join(self.word() + self.choice(GAPS) for _ in range(self.randint(1, 25)))

    def search(self, depth):
        """The same search in Lucene's syntax and in FTS5's."""
        if depth == 0 or self.random() < 0.2:
            word, other = self.word(), self.choice(SYLLABLES)
            phrase = f'"{other} {word}"'
            return self.choice([(word, f'"{word}"'), (f"{word}*", f'"{word}"*'), (phrase, phrase)])
        ours, theirs = zip(*(self.search(depth - 1) for _ in range(3)))
        lucene, fts5 = self.choice(
            [
                ("{} {} {}", "{} OR {} OR {}"),
                ("{} OR {}", "{} OR {}"),
                ("{} AND {}", "{} AND {}"),
                ("{} NOT {}", "{} NOT {}"),
                ("{} AND {} AND NOT {}", "({} AND {}) NOT {}"),
                ("+{} +{}", "{} AND {}"),
                ("+{} {}", "{}"),
                ("{} {} -{}", "({} OR {}) NOT {}"),
            ]
        )
        return f"({lucene.format(*ours)})", f"({fts5.format(*theirs)})"


class SearchTest(unittest.TestCase):
    def test_matches_agree_with_fts5(self):
        dice = Dice(1)
        sqlite = sqlite3.connect(":memory:")
        self.addCleanup(sqlite.close)
        sqlite.execute("CREATE VIRTUAL TABLE t USING fts5(x, tokenize='unicode61 remove_diacritics 2')")

        def replace(numbers):
            rows = {number: dice.text() for number in numbers}
            sqlite.executemany("REPLACE INTO t (rowid, x) VALUES (?, ?)", rows.items())
            subjects = " ".join(f"<urn:s:{number}>" for number in rows)
            triples = " ".join(f"<urn:s:{n}> <urn:text> {quoted(text)} ." for n, text in rows.items())
            post(
                update=f"""DELETE {{ ?s <urn:text> ?o }} WHERE {{ VALUES ?s {{ {subjects} }} ?s <urn:text> ?o }} ;
                INSERT DATA {{ {triples} }}"""
            )

        replace(range(3000))
        matched = 0
        for i in range(SEARCHES):
            if i % 10 == 0:
                replace(dice.sample(range(3300), dice.choice([1, 10, 200])))
            ours, theirs = dice.search(dice.randint(0, 3))
            pattern = f"?s <http://jena.apache.org/text#query> (<urn:text> {quoted(ours)})"
            rows = json.loads(post(query=f"SELECT ?s {{ {pattern} }}"))["results"]["bindings"]
            found = sorted(int(row["s"]["value"].removeprefix("urn:s:")) for row in rows)
            expected = sqlite.execute("SELECT rowid FROM t WHERE t MATCH ? ORDER BY rowid", [theirs])
            self.assertEqual(found, [number for (number,) in expected], ours)
            matched += bool(found)
        self.assertGreater(matched, SEARCHES / 2)


if __name__ == "__main__":
    unittest.main()
