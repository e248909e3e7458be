"""Forgetting every second variable of real feature models, probed with another SAT solver."""

import random

from pysat.solvers import Solver

from . import dimacs
from .runs import SCRATCH, folder, hornfork, require
from .tables import Cell, table

PROBES = 100
MINUTE = "--timeout", 60


def probe(source: dimacs.Cnf, result: dimacs.Cnf, kept: list[int]) -> bool:
    """Whether random models of each formula, cut down to the kept variables, extend in the other."""
    rng = random.Random(0)
    solvers = [Solver(name="glucose4", bootstrap_with=cnf.clauses) for cnf in (source, result)]
    for _ in range(PROBES):
        for one, other in (solvers, solvers[::-1]):
            density = rng.random()
            phases = [v if rng.random() < density else -v for v in kept]
            one.set_phases(phases)
            # A few assumptions lead to corners that the preferred phases alone would not reach.
            assumed = rng.sample(phases, min(len(phases), 3))
            satisfiable = one.solve(assumptions=assumed)
            if satisfiable != other.solve(assumptions=assumed):
                return False
            if satisfiable or one.solve():
                model = set(one.get_model())
                if not other.solve(assumptions=[v if v in model else -v for v in kept]):
                    return False
    return True


def feature_models() -> str | None:
    models = folder("CNF_DIR")
    forgotten, output = SCRATCH / "forgotten.txt", SCRATCH / "result.dimacs"
    rows: list[list[Cell]] = []
    for path in sorted(models.glob("*.dimacs"), key=lambda p: p.stat().st_size) if models else []:
        source = dimacs.parse(path.read_text())
        variables = sorted(source.variables())
        forgotten.write_text("".join(f"{source.name(v)}\n" for v in variables[1::2]))
        arguments = "forget", path, "--forget-file", forgotten, "-o", output
        forget = hornfork(*arguments, *MINUTE, codes=(0, 3))
        row: list[Cell] = [path.stem, len(variables), len(source.clauses)]
        if forget.code:
            rows.append([*row, "", "over 60", ""])
            continue
        result = dimacs.parse(output.read_text())
        require(result.variables() <= set(variables[::2]), f"{path.stem}: only kept variables")
        require(probe(source, result, variables[::2]), f"{path.stem}: the probes agree")
        equiv = hornfork("equiv", path, output, *MINUTE, codes=(0, 3))
        confirmed: Cell = "over 60" if equiv.code else equiv.seconds
        rows.append([*row, len(result.clauses), forget.seconds, confirmed])
    header = ["Model", "Variables", "Clauses", "Clauses after", "`forget`, s", "`equiv`, s"]
    return table(header, rows) if rows else None
