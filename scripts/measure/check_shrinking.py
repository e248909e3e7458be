"""Checks `minimize` on the folders WORKLOADS, CNF_DIR and MISREAD_DIR."""

import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

from pysat.solvers import Solver

from . import dimacs
from .check_data import files
from .runs import SCRATCH, hornfork, real_jobs, require

# Both files hold the canonical basis that their own tool computed.
IMPLICATIONS = {"fcaR-planets.txt": 10, "conexp-digits-fca.json": 6}
SAMPLE = 10


def basis(path: Path) -> str:
    return hornfork("minimize", path, "--canonical", "--to", "horn").stdout


def basis_has_known_length(path: Path) -> None:
    expected = IMPLICATIONS[path.name]
    require(len(basis(path).splitlines()) == expected, f"{path}: {expected} implications")


def basis_survives_minimizing(path: Path) -> None:
    minimized = SCRATCH / "minimized.horn"
    hornfork("minimize", path, "-o", minimized)
    require(basis(path) == basis(minimized), f"{path}: one basis before and after minimize")


def solver_of(clauses: list[list[int]]) -> Solver:
    return Solver(name="minisat22", bootstrap_with=clauses)


def entails(solver: Solver, clause: list[int]) -> bool:
    return not solver.solve(assumptions=[-literal for literal in clause])


def minimizes_within_a_minute(path: Path) -> None:
    """Another solver finds the result equivalent, and a sample of its clauses prime and needed."""
    source = dimacs.parse(path.read_text()).clauses
    result = dimacs.parse(hornfork("minimize", path, "--timeout", 60).stdout).clauses
    before, after = solver_of(source), solver_of(result)
    require(all(entails(before, clause) for clause in result), f"{path}: nothing is gained")
    require(all(entails(after, clause) for clause in source), f"{path}: nothing is lost")
    if entails(after, []):
        require(result == [[1], [-1]], f"{path}: a contradiction is two unit clauses")
        return
    for index in random.Random(0).sample(range(len(result)), min(SAMPLE, len(result))):
        clause, others = result[index], result[:index] + result[index + 1 :]
        shorter = ([other for other in clause if other != literal] for literal in clause)
        require(not any(entails(after, part) for part in shorter), f"{path}: {clause} is prime")
        require(not entails(solver_of(others), clause), f"{path}: {clause} is needed")


def main() -> None:
    known = [path for path in files("MISREAD_DIR") if path.name in IMPLICATIONS]
    formulae = sorted({job.formula for job in real_jobs()})
    checks: list[Callable[[], None]] = [partial(basis_has_known_length, path) for path in known]
    checks += [partial(basis_survives_minimizing, path) for path in formulae]
    checks += [partial(minimizes_within_a_minute, path) for path in files("CNF_DIR")]
    for check in checks:
        check()
    print(f"shrinking: {len(checks)} passed, 0 failed")


if __name__ == "__main__":
    main()
