"""The pandas recipe, run from the manual's own text, against what pandas computes by itself.

After `npm run build`, and `pip install -r test/clients/requirements.txt`, run it with Python.
"""

import contextlib
import io
import json
import re
import subprocess
import unittest
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
from pandas.testing import assert_frame_equal

ROOT = Path(__file__).resolve().parents[2]
RECIPE = re.compile(r"## pandas\n.*?```python\n(.*?)```\n\n```text\n(.*?)```", re.S)


def printed_by(action):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        action()
    return output.getvalue()


def setUpModule():
    global url
    script = Path(__file__).with_name("serve.js")
    server = subprocess.Popen(["node", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    unittest.addModuleCleanup(server.communicate)
    url = server.stdout.readline().decode().strip().removesuffix("/sparql")


class RecipeTest(unittest.TestCase):
    """Each class of tests starts from the dataset that the recipe makes."""

    @classmethod
    def setUpClass(cls):
        global recipe
        code, cls.shown = RECIPE.search((ROOT / "docs/recipes.md").read_text("utf8")).groups()
        names = {}
        with contextlib.chdir(ROOT):
            cls.printed = printed_by(lambda: exec(code.replace("http://127.0.0.1:7171", url), names))
        recipe = SimpleNamespace(**names)


def measured(groups):
    measures = {
        "flights": ("distance", "size"),
        "miles": ("distance", "sum"),
        "delay": ("dep_delay", "mean"),
    }
    return groups.agg(**measures).reset_index().convert_dtypes()


class FlightsTest(RecipeTest):
    def test_prints_what_the_manual_shows(self):
        self.assertEqual(self.printed, self.shown)

    def test_rows_and_totals_are_those_of_groupby(self):
        local = pd.to_datetime(recipe.flights["time_hour"]).dt.tz_convert("America/New_York")
        flights = recipe.flights.assign(
            time_month=local.dt.strftime("%Y-%m"), origin_airport=recipe.flights["origin"]
        )
        by = ["time_month", "origin_airport"]
        parts = [measured(flights.groupby(keys)) for keys in (by, by[:1], lambda _: 0)]
        expected = pd.concat(parts).drop(columns="index").sort_values(by, ignore_index=True)
        result = recipe.table(by=["time.month", "origin.airport"], totals=True)
        assert_frame_equal(result, expected, rtol=1e-12)

    def test_missing_keys_are_a_row_as_without_dropna(self):
        expected = measured(recipe.flights.groupby("tailnum", dropna=False))
        self.assertTrue(expected["tailnum"].isna().any() and expected["delay"].isna().any())
        expected["tailnum"] = expected["tailnum"].fillna("(unknown)")
        assert_frame_equal(recipe.table(by=["tailnum"]), expected, rtol=1e-12)

    def test_a_warning_is_printed(self):
        request = {"where": {"origin.airport": ["JFK", "Zürich"]}}
        self.assertRegex(printed_by(lambda: recipe.table(**request)), "unknown-key.*Zürich")

    def test_a_refusal_names_its_cause(self):
        with self.assertRaisesRegex(RuntimeError, "time.month"):
            recipe.table(by=["time.moth"])


class KeysTest(RecipeTest):
    def test_keys_that_look_missing_or_like_numbers_come_back_as_they_went(self):
        sales = pd.DataFrame(
            {
                "country": ["NA", "NA", "DE", None],
                "zip": ["00501", "00501", "10115", "10115"],
                "sold": [5, 5, None, 2],
            }
        ).convert_dtypes()
        cube = {
            "tables": {"sales": {"file": "sales.csv", "missing": []}},
            "facts": "sales",
            "dimensions": {"place": {"levels": {"country": "country"}}},
            "measures": {"sold": {"function": "sum", "of": "sold"}},
        }
        files = {
            "cube": ("cube.json", json.dumps(cube)),
            "sales": ("sales.csv", sales.to_csv(index=False)),
        }
        recipe.call("PUT", "?replace=true")
        recipe.call("POST", "/data?strict=true", files=files)

        groups = sales.groupby(["country", "zip"], dropna=False, as_index=False)
        expected = groups.sum(min_count=1).fillna({"country": "(unknown)"})
        assert_frame_equal(recipe.table(by=["country", "zip"]), expected)


if __name__ == "__main__":
    unittest.main()
