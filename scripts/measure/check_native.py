"""Feature models and ontologies in their own formats, against what other tools make of them."""

import json
import os
import random
import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from pysat.solvers import Solver

from . import dimacs
from .runs import PROJECT, SCRATCH, Run, folder, hornfork, require, run

REFUSALS = ("a name in UVL cannot", "this is SXFM")
# Few enough for two tools to list all configurations.
SMALL_SLICE = 11
# flamapy takes seconds to parse this many features with their constraints.
LARGE_SLICE = 300

Pairs = set[tuple[str, str]]


def peers(question: str, *paths: Path) -> list[float] | None:
    """The answers of flamapy or pronto, if PEER_PYTHON names a Python that has them."""
    python, script = os.environ.get("PEER_PYTHON"), Path(__file__).with_name("native_peers.py")
    return (
        list(map(float, run(python, script, question, *paths).stdout.split())) if python else None
    )


def rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text().splitlines()]


def variables(path: Path) -> list[str]:
    return hornfork("info", path, "--variables").stdout.splitlines()


@cache
def is_read(path: Path) -> bool:
    """Whether a model is read. If not, the refusal has to name a line and what stands there."""
    info = hornfork("info", path, "--strict", codes=(0, 2))
    is_named = any(words in info.stderr for words in REFUSALS) and re.search(r":\d+:", info.stderr)
    require(not info.code or bool(is_named), f"{path}: refused by name, not by {info.stderr}")
    return not info.code


def agrees_with_dimacs(model: Path) -> None:
    other = model.with_suffix(".dimacs")
    if is_read(model) and not json.loads(hornfork("info", model, "--json").stdout)["unread"]:
        require(variables(model) == variables(other), f"{model}: the names of its DIMACS")
        hornfork("equiv", model, other, "--strict")


def comes_back(model: Path) -> None:
    again = SCRATCH / "again.uvl"
    if not is_read(model):
        return
    if "cannot hold a `.`" not in hornfork("convert", model, "-o", again).stderr:
        require(variables(again) == variables(model), f"{model}: its names when it is written")
        hornfork("equiv", model, again)
        return
    # The features of an imported model have a `.`, which a single file has to spell as `_`.
    rules = [SCRATCH / "source.horn", SCRATCH / "again.horn"]
    for path, own in zip((model, again), rules, strict=True):
        text = hornfork("convert", path, "--to", "horn", "--keep-alphabet").stdout
        own.write_text(text.replace(".", "_"))
    hornfork("equiv", *rules, "--on-all")


def official_counts(models: list[Path]) -> None:
    read = sum(map(is_read, models))
    sentence = f"{len(models)} test models, {read} are read"
    page = " ".join((PROJECT / "docs/feature-models.md").read_text().split())
    require(sentence in page, f"the manual says that of the {sentence}")


def edit(old: Path, new: Path, result: str) -> None:
    answer = hornfork("diff", old, new, "--brief", codes=(0, 1)).stdout.partition("\n")[0]
    require(answer == result, f"{new}: {result} as in FeatureIDE, not {answer}")


def projected_count(cnf: dimacs.Cnf, kept: list[int]) -> int:
    solver, count = Solver(name="glucose4", bootstrap_with=cnf.clauses), 0
    while solver.solve():
        model = set(solver.get_model())
        solver.add_clause([-v if v in model else v for v in kept])
        count += 1
    return count


def slices(model: Path) -> None:
    """A small and a large slice of a model, whose own configurations come from its DIMACS."""
    cnf, keep = dimacs.parse(model.with_suffix(".dimacs").read_text()), SCRATCH / "keep.txt"
    root, *others = sorted(cnf.variables())
    # Features with near numbers are near in the tree, so that groups and constraints lose members.
    few = random.Random(0).sample(others[: 3 * SMALL_SLICE], SMALL_SLICE)
    most = [v for v in others if v % 10][:LARGE_SLICE]
    small, large = SCRATCH / "small.uvl", SCRATCH / "large.uvl"
    for kept, output in ((few, small), ([root, *most], large)):
        keep.write_text("".join(f"{cnf.name(v)}\n" for v in kept))
        hornfork("forget", model, "--keep-file", keep, "-o", output, "--strict")
    count, converted = projected_count(cnf, few), hornfork("convert", small, "--to", "dimacs")
    own = dimacs.parse(converted.stdout)
    require(projected_count(own, sorted(own.variables())) == count, f"{model}: {count} in a slice")
    # flamapy cannot read a model with attribute values in double quotes, nor then its slices.
    is_old = re.search(r'\{[^}\n]*"', model.read_text())
    if not is_old and (found := peers("configurations", small)):
        require(found == [count], f"{model}: flamapy counts {count} in a slice, not {found}")
        features = len(variables(large))
        require(peers("features", large) == [features], f"{model}: flamapy reads a slice")
        print(f"{model.name}: flamapy reads {features} features, and counts {count} too")


def model_checks(models: Path) -> list[Callable[[], object]]:
    paths = sorted([*models.rglob("*.uvl"), *models.rglob("*.xml")])
    paired = [path for path in paths if path.with_suffix(".dimacs").exists()]
    edits = models / "featureide"
    checks: list[Callable[[], object]] = [partial(comes_back, path) for path in paths]
    checks += [partial(agrees_with_dimacs, path) for path in paired]
    checks.append(partial(official_counts, [path for path in paths if "official" in path.parts]))
    checks += [partial(slices, path) for path in paired if path.parent == models / "uvl"]
    return checks + [
        partial(edit, edits / old, edits / new, result)
        for old, new, result in rows(edits / "EDITS.tsv")[1:]
    ]


def entails(formula: Path, pairs: Pairs, codes: tuple[int, ...] = (0,)) -> Run:
    rules = SCRATCH / "pairs.horn"
    rules.write_text("".join(f"{low} -> {high}\n" for low, high in sorted(pairs)))
    return hornfork("entails", formula, rules, "--json", codes=codes)


def entailed_edges(ontology: Path) -> None:
    edges = rows(ontology.with_suffix(".entailed.tsv"))
    pairs = {(low, high if kind == "is_a" else f"{kind}/{high}") for low, kind, high in edges}
    checked = json.loads(entails(ontology, pairs).stdout)["checked_clauses"]
    require(checked == len(edges), f"{ontology}: all {len(edges)} edges")


def subset(ontology: Path) -> None:
    result = hornfork("forget", ontology, "--keep-subset", "foo").stdout
    require(result == "ONT:5 -> part_of/ONT:1\n", f"{ontology}: the one rule of ROBOT's subset")


def ancestors(ontology: Path) -> dict[str, frozenset[str]]:
    """What is above each term in use, by its `is_a` lines alone."""
    stanzas = re.findall(r"\[Term\]\nid: (\S+)((?:\n.+)*)", ontology.read_text())
    parents = {
        term: re.findall(r"^is_a: (\S+)", lines, re.MULTILINE)
        for term, lines in stanzas
        if "\nis_obsolete: true" not in lines
    }

    @cache
    def above(term: str) -> frozenset[str]:
        return frozenset(parents.get(term, [])).union(*map(above, parents.get(term, [])))

    return {term: above(term) for term in parents}


def releases(old: Path, new: Path) -> None:
    """Each subsumption that one release lacks follows once it has the lines of the `diff`."""
    above = {path: ancestors(path) for path in (old, new)}
    shared = above[old].keys() & above[new].keys()
    answer = json.loads(hornfork("diff", old, new, "--json", codes=(1,)).stdout)
    for having, lacking, key, count in ((old, new, "lost", 45), (new, old, "gained", 67)):
        extra = {t: (above[having][t] - above[lacking][t]) & shared for t in shared}
        pairs = {(low, high) for low, highs in extra.items() for high in highs}
        require(len(pairs) == count, f"{count} subsumptions are {key}, not {len(pairs)}")
        lines, mended = SCRATCH / "lines.horn", SCRATCH / "mended.horn"
        lines.write_text("".join(f"{line['clause']}\n" for line in answer[key]))
        hornfork("entails", having, lines)
        mended.write_text(hornfork("convert", lacking).stdout)
        for pair in pairs:
            entails(mended, {pair}, codes=(1,))
        mended.write_text(mended.read_text() + lines.read_text())
        entails(mended, pairs)


def ontology_checks(ontologies: Path) -> list[Callable[[], object]]:
    return [
        *(partial(hornfork, "info", path, "--strict") for path in sorted(ontologies.glob("*.obo"))),
        partial(entailed_edges, ontologies / "go-nucleus.obo"),
        partial(subset, ontologies / "robot-subset.obo"),
        partial(releases, *sorted(ontologies.glob("pato-*.obo"))),
    ]


def all_checks() -> list[Callable[[], object]]:
    models, ontologies = folder("MODELS_DIR"), folder("ONTOLOGIES_DIR")
    checks = model_checks(models) if models else []
    return checks + (ontology_checks(ontologies) if ontologies else [])


def main() -> None:
    checks = all_checks()
    for check in checks:
        check()
    skipped = "" if os.environ.get("PEER_PYTHON") else "; flamapy was not asked"
    print(f"native formats: {len(checks)} passed, 0 failed{skipped}")


if __name__ == "__main__":
    main()
