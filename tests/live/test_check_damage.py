"""Right ports are damaged at random, and --strict passes none whose results have changed.

Whether they have changed is settled without the checker: the port is run plainly, and its output,
its files and the variables that R has too are set beside the right port's.
"""

import ast
import difflib
import itertools
import random
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from pyboot import datasets
from pyboot.interop import translate
from tests.live.checking import verdict

PORTS = Path(__file__).parent / "ports"
CASES = [(script, by) for script in sorted(PORTS.glob("*.R")) for by in ("hand", "translate")]
DAMAGES_EACH = 52
RIVALS = [
    ("mean", "median", "sum"),
    ("std", "var"),
    ("sd", "var"),
    ("max", "min"),
    ("abs", "square"),
    ("sqrt", "log"),
    ("rexp", "rchisq"),
    ("cor", "cov"),
    ("corr", "cov"),
    ("mpg", "wt", "hp", "qsec"),
    ("len", "dose"),
    ("estimate", "se"),
    ("OJ", "VC"),
    ("keep", "drop"),
    ("norm", "basic"),
]
OTHER_OPERATOR = {ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Div, ast.Div: ast.Mult}
# Appended to a port, to show the variables that R has too. The Call line quotes the port's source.
EPILOGUE = """
import numpy, pandas
numpy.set_printoptions(precision=9, threshold=10**6)
for name in {names}:
    value = globals().get(name, "absent")
    if isinstance(value, pandas.DataFrame):
        value = value.sort_index(axis=1).to_csv()
    elif isinstance(value, dict):
        value = sorted(value.items())
    print(name, getattr(value, "t", ""), value)
"""


def damages(code):
    """Yield the kind of each possible damage, the node's position, and a function that does it."""
    nodes = list(ast.walk(ast.parse(code)))
    # Whether numbers are shown with their labels is layout.
    layout = [n.value for n in nodes if isinstance(n, ast.keyword) and n.arg == "labelled"]
    for position, node in enumerate(nodes):
        for kind, change in () if node in layout else changes_of(node):
            yield kind, position, change


def setting(field, value):
    return lambda node: setattr(node, field, value)


def other_constants(value):
    if isinstance(value, str):
        words = re.findall(r"\w+", value)
        return [value.replace(word, other) for word in words for other in rivals_of(word)]
    if isinstance(value, float):
        return [value * 1.001, value * 0.9]
    if isinstance(value, int):
        return [not value] if isinstance(value, bool) else [value + 1, value - 1]
    return []


def changes_of(node):
    match node:
        case ast.Constant(value=value):
            kind = "column" if isinstance(value, str) else "constant"
            yield from ((kind, setting("value", other)) for other in other_constants(value))
        case ast.Attribute(attr=name):
            yield from (("function", setting("attr", other)) for other in rivals_of(name))
        case ast.Name(id=name, ctx=ast.Load()):
            yield from (("function", setting("id", other)) for other in rivals_of(name))
        case ast.BinOp(op=operator) if type(operator) in OTHER_OPERATOR:
            yield "function", setting("op", OTHER_OPERATOR[type(operator)]())
        case ast.List(elts=[_, _, *_]):
            yield "order", lambda node: node.elts.reverse()
        case ast.Call(args=[_, _]):
            yield "order", lambda node: node.args.reverse()
    if isinstance(node, ast.Module | ast.FunctionDef | ast.For):
        for k, statement in enumerate(node.body):
            if not isinstance(statement, ast.Import | ast.ImportFrom | ast.FunctionDef):
                yield "dropped", lambda node, k=k: node.body.__setitem__(k, ast.Pass())
                yield "order", lambda node, k=k: node.body.insert(max(k - 1, 0), node.body.pop(k))


def rivals_of(word):
    return [other for group in RIVALS if word in group for other in group if other != word]


def damaged_ports(code, seed):
    """Yield distinct ports, taking the kinds of damage in turn."""
    by_kind, seen = {}, {ast.unparse(ast.parse(code))}
    for kind, *damage in damages(code):
        by_kind.setdefault(kind, []).append(damage)
    generator = random.Random(seed)
    for waiting in by_kind.values():
        generator.shuffle(waiting)
    while any(by_kind.values()):
        for position, change in [waiting.pop() for waiting in by_kind.values() if waiting]:
            tree = ast.parse(code)
            change(list(ast.walk(tree))[position])
            if (text := ast.unparse(tree)) not in seen:
                seen.add(text)
                yield text


def results(code, names, folder, forker):
    """Run a port plainly. Return its lines of output in any order, and its tables' values."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    (folder / "port.py").write_text(code + EPILOGUE.format(names=names))
    forker.start(folder, folder, plain_script=folder / "port.py").wait()
    printed = re.sub(r"(?is)\ncall ?:.*?\n\n", "\n", (folder / "printed").read_text())
    printed = re.sub(r"\d\.\d{10,}", lambda found: f"{float(found[0]):.9f}", printed)
    printed = re.sub(r"(?m)^[\d.]+% +", "", printed)  # the names of quantiles
    tables = (pd.read_csv(path).filter(regex="^(?!Unnamed)") for path in folder.glob("*.csv"))
    return sorted(printed.splitlines()), [table.round(10).to_dict() for table in tables]


@pytest.mark.parametrize(("script", "by"), CASES, ids=lambda case: getattr(case, "stem", case))
def test_no_damage_that_changes_a_result_passes(script, by, quickly, forker, tmp_path):
    original = script.read_text()
    right = script.with_suffix(".py").read_text() if by == "hand" else translate(original).code
    # To ask R for a data set in each of many runs would take most of the time.
    for loading, name in re.findall(r'(datasets\.load\("(\w+)".*?\))', right):
        datasets.load(name).to_pickle(tmp_path / name)
        reading = f"__import__('pandas').read_pickle({str(tmp_path / name)!r})"
        right = right.replace(loading, reading)
    right = ast.unparse(ast.parse(right))
    report = quickly(original, right)
    assert report.complete, report
    names = [row["quantity"] for row in report.to_dict()["variables"]]
    expected = results(right, names, tmp_path / "plain", forker)

    verdicts = []
    for port in itertools.islice(damaged_ports(right, script.stem + by), DAMAGES_EACH):
        verdicts.append(verdict(quickly(original, port, timeout=60)))
        if verdicts[-1] == "matches":
            change = "\n".join(difflib.unified_diff(right.split("\n"), port.split("\n"), n=0))
            assert results(port, names, tmp_path / "plain", forker) == expected, change
    assert len(verdicts) * len(CASES) >= 300
    # Damage that merely crashes would prove little.
    assert verdicts.count("failed") < len(verdicts) / 2
