"""The fork engine beside its floor and the author's programs, backtracking, shards and growth."""

import os
import shutil
import string
import sys
from functools import partial
from itertools import chain
from pathlib import Path

from .runs import (
    HORNFORK,
    PROJECT,
    SCRATCH,
    TOOLS,
    Job,
    Run,
    family,
    folder,
    hornfork,
    in_turns,
    renamed_copy,
    require,
    run,
)
from .tables import Cell, table

HEADER = ["Run", "Peer", "Ours, s", "Peer, s", "Times as fast", "Ours, MiB", "Peer, MiB"]


def versus(name: str, peer: str, ours: Run, theirs: Run) -> list[Cell]:
    times = [ours.seconds, theirs.seconds, theirs.seconds / ours.seconds]
    return [name, peer, *times, ours.mebibytes, theirs.mebibytes]


def in_letters(n: int, copy: int = 0) -> tuple[list[str], str]:
    """The clauses of `exponential n` and its kept variables, as the author's programs take them."""
    kept, hidden = string.ascii_lowercase[: 2 * n], string.ascii_uppercase[copy * n :][:n]
    pairs = [f"{letter}->{hidden[index // 2]}" for index, letter in enumerate(kept)]
    return [*pairs, f"{hidden}->0"], kept + "0"


def author(programs: Path, program: str, *arguments: str) -> Run:
    # This interpreter comes first, since a version manager's shim would slow each start.
    path = os.pathsep.join([str(programs), str(Path(sys.executable).parent), os.environ["PATH"]])
    return run("env", f"PATH={path}", program, *arguments)


def fork() -> str:
    job, programs = family("exponential", 13), folder("AUTHOR_DIR")
    name = "`forget --paper`, `exponential 13`"
    clauses, kept = in_letters(13)
    floor, core = (TOOLS / "floor", 2**13), min(os.sched_getaffinity(0))
    contenders = [partial(job.forget, "--paper"), partial(run, *floor)]
    contenders.append(partial(run, "taskset", "-c", core, *floor))
    if programs:
        contenders.append(partial(author, programs, "forget-fork.py", "-f", kept, *clauses))
    ours, *peers = in_turns(*contenders)
    for result in (ours, *peers):
        lines = [line for line in result.stdout.splitlines() if not line.startswith("#")]
        require(len(lines) == 2**13, "a line for each branch")
    labels = ["bare loop", "bare loop on one core", "`forget-fork.py`"]
    rows = [versus(name, label, ours, peer) for label, peer in zip(labels, peers, strict=False)]
    if programs:
        pair = family("exponential", 8).formula, renamed_copy("exponential", 8)
        texts = [" ".join(in_letters(8, copy)[0]) for copy in (0, 1)]
        ours, theirs = in_turns(
            partial(hornfork, "equiv", *pair, "--paper"),
            partial(author, programs, "commonequivalent", *texts),
        )
        require(theirs.stdout.endswith("\nyes\n"), "the author's script says yes")
        rows.append(versus("`equiv --paper`, `exponential 8`", "`commonequivalent`", ours, theirs))
    return table(HEADER, rows)


def streaming() -> str:
    cases = [("forget", "fork", 10), ("forget", "fork", 18), ("equiv", "fork", 10)]
    cases += [("equiv", "fork", 18), ("forget", "backtrack", 10), ("forget", "backtrack", 22)]
    rows: list[list[Cell]] = []
    per_clause: dict[tuple[str, str, int], float] = {}
    for command, engine, n in cases:
        job, options = family("exponential", n), ["--engine", engine]
        options += ["--paper"] if engine == "fork" else []
        if command == "forget":
            result, clauses = job.forget(*options, discard=True), 2**n
        else:
            result = hornfork("equiv", job.formula, renamed_copy("exponential", n), *options)
            clauses = 2 * 2**n
        per_clause[command, engine, n] = result.seconds / clauses
        rows.append([f"`{command} {' '.join(options)}`", n, clauses, result.mebibytes])
    for row, seconds in zip(rows, per_clause.values(), strict=True):
        row += [seconds * 1e6, per_clause["forget", "fork", 18] / seconds]
    return table(["Run", "Pairs", "Clauses", "MiB", "µs a clause", "Times as fast as row 2"], rows)


def shards() -> str:
    job = family("exponential", 12)
    parts = [job.forget("--shard", f"{k}/7").stdout.splitlines() for k in range(1, 8)]
    require([*chain(*parts)] == job.forget().stdout.splitlines(), "shards give each clause once")
    largest = max(map(len, parts)) * 7 / 2**12
    rows: list[list[Cell]] = [["Largest of 7 shards of `exponential 12`, over its share", largest]]
    if shutil.which("parallel"):
        job = family("exponential", 16)
        script = "env", f"HORNFORK={HORNFORK}", PROJECT / "scripts/shards-parallel.sh"
        arguments = "forget", job.formula, "--keep-file", job.keep
        one, two = in_turns(*(partial(run, *script, count, *arguments) for count in (1, 2)))
        require(one.stdout == two.stdout, "two shards give what one does")
        rows.append(["2 shards of `exponential 16` over 1, in speed", one.seconds / two.seconds])
    return table(["Measure", "Ratio"], rows)


def fan(shape: str, n: int) -> Job:
    """One clause with `n` variables to replace, or one variable with `n` rules."""
    job = Job(shape, SCRATCH / f"{shape}{n}.horn", SCRATCH / f"{shape}{n}.keep")
    middle = [f"z{i}" for i in range(n)] if shape == "body" else ["z"]
    rules = (f"x{i} -> {middle[i % len(middle)]}\n" for i in range(n))
    job.formula.write_text("".join(rules) + ", ".join(middle) + " -> w\n")
    job.keep.write_text("w\n" + "".join(f"x{i}\n" for i in range(n)))
    return job


def growth() -> str:
    shapes = {
        "Chain of 1,000,000": [family("chain", n) for n in (10**5, 10**6)],
        "Body of 100,000": [fan("body", n) for n in (10**4, 10**5)],
        "100,000 rules, one head": [fan("head", n) for n in (10**4, 10**5)],
    }
    rows: list[list[Cell]] = []
    for name, jobs in shapes.items():
        for options in ([], ["--paper"], ["--paper", "--engine", "backtrack"]):
            rounds = 1 if "head" in name and options == ["--paper"] else 3
            small, large = in_turns(*(partial(job.forget, *options) for job in jobs), rounds=rounds)
            ratios = large.seconds / small.seconds, large.mebibytes / small.mebibytes
            shown = f"`{' '.join(options)}`" if options else "none"
            rows.append([name, shown, large.seconds, large.mebibytes, *ratios])
    return table(["Input", "Options", "s", "MiB", "Time over a tenth", "Memory over a tenth"], rows)
