"""The ordinary shapes of a configuration model, at any size, as DIMACS."""

import itertools
import random
from collections.abc import Callable
from functools import partial
from pathlib import Path

Clauses = list[list[int]]

CHILDREN = 4


def chain(count: int) -> Clauses:
    """Each variable implies the next, and the last one a choice, so that it is not Horn."""
    return [[-n, n + 1] for n in range(1, count)] + [[-count, count + 1, count + 2]]


def hierarchy(group: Callable[[int, list[int]], Clauses], count: int) -> Clauses:
    """An or-group at the root and `group` below, where each child implies its parent."""
    clauses = [[1]]
    for parent in itertools.count(1):
        children = [(parent - 1) * CHILDREN + 2 + place for place in range(CHILDREN)]
        clauses += [[-child, parent] for child in children]
        clauses += (some if parent == 1 else group)(parent, children)
        if len(clauses) >= count:
            break
    return clauses


def one_mandatory(parent: int, children: list[int]) -> Clauses:
    return [[-parent, children[0]]]


def some(parent: int, children: list[int]) -> Clauses:
    return [[-parent, *children]]


def exactly_one(parent: int, children: list[int]) -> Clauses:
    return some(parent, children) + [[-a, -b] for a, b in itertools.combinations(children, 2)]


SHAPES: dict[str, Callable[[int], Clauses]] = {
    "Chain": chain,
    "Tree": partial(hierarchy, one_mandatory),
    "Or-groups": partial(hierarchy, some),
    "Alternative groups": partial(hierarchy, exactly_one),
}


def write(clauses: Clauses, path: Path) -> Path:
    """Shuffles the clauses, so that no order is a hint."""
    lines = [f"{' '.join(map(str, clause))} 0\n" for clause in clauses]
    random.Random(0).shuffle(lines)
    variables = max(abs(literal) for clause in clauses for literal in clause)
    path.write_text(f"p cnf {variables} {len(lines)}\n{''.join(lines)}")
    return path
