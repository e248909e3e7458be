"""A plain reading of DIMACS that shares nothing with hornfork's."""

import re
from dataclasses import dataclass

TYPE_SUFFIX = re.compile(r" (\w+_)?(non)?bool\b.*")


@dataclass(frozen=True)
class Cnf:
    clauses: list[list[int]]
    names: dict[int, str]

    def name(self, number: int) -> str:
        return self.names.get(number, str(number))

    def variables(self) -> set[int]:
        return {abs(literal) for clause in self.clauses for literal in clause} | set(self.names)


def parse(text: str) -> Cnf:
    lines = [line.strip() for line in text.partition("\n%")[0].splitlines()]
    namings = (re.fullmatch(r"c (\d+)\$? (.+)", line) for line in lines)
    names = {int(match[1]): TYPE_SUFFIX.sub("", match[2]) for match in namings if match}
    clauses: list[list[int]] = [[]]
    for word in (word for line in lines if line[:1] not in "cp" for word in line.split()):
        if word == "0":
            clauses.append([])
        else:
            clauses[-1].append(int(word))
    return Cnf(clauses if clauses[-1] else clauses[:-1], names)
