"""Checks on data that the project does not ship: the folders that the variables below name."""

import json
import random
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import bench_cnf, dimacs
from .runs import SCRATCH, Job, folder, hornfork, real_jobs, require


def verdicts(job: Job, expected: Path) -> None:
    """The known result is equivalent, and no longer so without a clause that it needs."""
    on = "--on-file", job.keep
    for engine in ("fork", "auto"):
        hornfork("equiv", job.formula, expected, *on, "--engine", engine)
    lines = hornfork("convert", expected).stdout.splitlines()
    fewer, witness = SCRATCH / "fewer.horn", SCRATCH / "witness.horn"
    for index in random.Random(0).sample(range(len(lines)), len(lines)):
        fewer.write_text("\n".join(lines[:index] + lines[index + 1 :]))
        if hornfork("entails", fewer, "-e", lines[index], codes=(0, 1)).code:
            break
    else:
        return require(not lines, f"{job.name}: some clause is needed")
    for engine in ("fork", "auto"):
        answer = hornfork("equiv", job.formula, fewer, *on, "--engine", engine, codes=(1,))
        witness.write_text(answer.stdout.partition("\n")[2])
        hornfork("entails", job.formula, witness)
        hornfork("entails", fewer, witness, codes=(1,))


def round_trips(formula: Path) -> None:
    original = hornfork("convert", formula).stdout
    for other in (SCRATCH / "trip.dimacs", SCRATCH / "trip.json"):
        hornfork("convert", formula, "-o", other)
        require(hornfork("convert", other, "--to", "horn").stdout == original, f"{formula} returns")


def dimacs_counts(path: Path) -> None:
    cnf, info = dimacs.parse(path.read_text()), json.loads(hornfork("info", path, "--json").stdout)
    counts = [len(cnf.variables()), len(cnf.clauses), sum(len(set(c)) for c in cnf.clauses)]
    require([info[key] for key in ("variables", "clauses", "size")] == counts, f"{path}: counts")


def rule_count(path: Path) -> None:
    """Each of these samples has a single head for each arrow or each JSON key that marks one."""
    text, info = path.read_text(), json.loads(hornfork("info", path, "--json").stdout)
    marks = sum(map(text.count, ("->", '"dependant"', '"conclusion"')))
    require(info["clauses"] == marks, f"{path}: {marks} clauses")


def gives_no_warning(formula: Path) -> None:
    hornfork("info", formula, "--strict")


def listed_rules(path: Path) -> None:
    """A tool's output has the rules that a plain reading of that tool's layout finds."""
    text = path.read_text()
    rules: list[tuple[list[str], list[str]]] = []
    if path.suffix == ".json":
        sets = json.loads(text)["implication_sets"]
        rules = [(rule["premise"], rule["conclusion"]) for s in sets for rule in s["implications"]]
    for left, arrow, right in re.findall(r"\{(.*)\} (<?->) \{(.*)\}", text):
        sides = left.split(", "), right.split(", ")
        rules += [sides, sides[::-1]] if arrow == "<->" else [sides]
    for left, right in re.findall(r"^\[(.*)\] -> (.*)", text, re.MULTILINE):
        rules.append((re.findall(r"\S+(?: ID)?", left), [right]))
    read = json.loads(hornfork("convert", path, "--to", "json").stdout)["implications"]
    expected = [(sorted(body), [head]) for body, heads in rules for head in heads]
    require([(rule["premise"], rule["conclusion"]) for rule in read] == expected, f"{path}: rules")


def files(variable: str) -> list[Path]:
    source = folder(variable)
    return sorted(path for path in source.iterdir() if path.suffix != ".tsv") if source else []


def main() -> None:
    jobs = real_jobs()
    checks: list[Callable[[], object]] = [bench_cnf.feature_models]
    checks += [partial(verdicts, job, job.expected) for job in jobs if job.expected]
    checks += [partial(round_trips, formula) for formula in sorted({job.formula for job in jobs})]
    checks += [partial(dimacs_counts, path) for path in files("CNF_DIR")]
    checks += [partial(rule_count, path) for path in files("FORMATS_DIR")]
    checks += [partial(gives_no_warning, path) for path in {job.formula for job in jobs}]
    checks += [partial(gives_no_warning, job.expected) for job in jobs if job.expected]
    checks += [partial(listed_rules, p) for p in files("MISREAD_DIR") if p.suffix != ".cnf"]
    require(len(checks) > 1, "a folder of data is named")
    for check in checks:
        check()
    print(f"data: {len(checks)} passed, 0 failed")


if __name__ == "__main__":
    main()
