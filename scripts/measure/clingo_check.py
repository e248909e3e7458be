"""Common equivalence of two Horn formulae in DIMACS by clingo, as a program of its own.

It prints the verdict, and the seconds that clingo took to load and solve. The time that Python
takes to write the ground program is left out of those.
"""

import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import clingo

from . import dimacs

FALSE = ""
Rule = tuple[str, list[str]]


def read(path: str) -> list[Rule]:
    cnf = dimacs.parse(Path(path).read_text())
    return [
        (
            next((cnf.name(literal) for literal in clause if literal > 0), FALSE),
            [cnf.name(-literal) for literal in clause if literal < 0],
        )
        for clause in cnf.clauses
    ]


def ground(strong: list[Rule], weak: list[Rule], shared: list[str]) -> Iterator[str]:
    """Rules in aspif with an answer set for each set of shared variables that is closed under
    `weak` and not under `strong`."""
    numbers = count(1)
    guess, by_strong, by_weak = (defaultdict[str, int](numbers.__next__) for _ in range(3))
    escapes = next(numbers)

    def statement(head: int | None, *body: int, is_choice: bool = False) -> str:
        heads = "0" if head is None else f"1 {head}"
        return f"1 {int(is_choice)} {heads} 0 {len(body)} {' '.join(map(str, body))}".rstrip()

    for name in shared:
        yield statement(guess[name], is_choice=True)
        yield from (statement(derived[name], guess[name]) for derived in (by_strong, by_weak))
        yield statement(None, by_weak[name], -guess[name])
        yield statement(escapes, by_strong[name], -guess[name])
    yield statement(None, by_weak[FALSE])
    yield statement(escapes, by_strong[FALSE])
    yield statement(None, -escapes)
    for derived, rules in ((by_strong, strong), (by_weak, weak)):
        yield from (statement(derived[head], *(derived[v] for v in body)) for head, body in rules)


def main() -> None:
    first, second = map(read, sys.argv[1:])
    one, other = ({v for head, body in rules for v in (head, *body)} for rules in (first, second))
    shared = sorted(one & other - {FALSE})
    seconds, differs = 0.0, False
    for strong, weak in ((first, second), (second, first)):
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "program.aspif")
            program.write_text("\n".join(["asp 1 0 0", *ground(strong, weak, shared), "0\n"]))
            started = time.perf_counter()
            control = clingo.Control(["--warn=none"])
            control.load_aspif([str(program)])
            differs = differs or bool(control.solve().satisfiable)
            seconds += time.perf_counter() - started
    print("differ" if differs else "equivalent", seconds)


if __name__ == "__main__":
    main()
