"""Large and stubborn forgetting jobs, beside an earlier binary of ours and FeatureIDE's slicer."""

import csv
import json
import lzma
import os
import statistics
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import dimacs
from .runs import (
    HORNFORK,
    SCRATCH,
    Job,
    Run,
    Word,
    family,
    folder,
    in_turns,
    real_jobs,
    require,
    run,
)
from .tables import Cell, table

OUR_CUTOFF = 60
EARLIER_CUTOFF = int(os.environ.get("EARLIER_CUTOFF", "15"))
SLICER_CUTOFF = 8
RESULT = SCRATCH / "result"


@dataclass(frozen=True)
class Result:
    seconds: float
    size: int


def named_file(variable: str) -> Path | None:
    value = os.environ.get(variable)
    require(not value or Path(value).is_file(), f"{variable} names no file: {value}")
    return Path(value).resolve() if value else None


def hard_jobs(mode: str) -> list[Job]:
    """The rows of JOBS.tsv in HARD_DIR with this mode. Their paths begin above that folder."""
    hard = folder("HARD_DIR")
    if not hard:
        return []
    with (hard / "JOBS.tsv").open(encoding="utf-8") as lines:
        rows = [row for row in csv.DictReader(lines, delimiter="\t") if row["mode"] == mode]
    return [Job(row["job"], hard.parent / row["source"], hard.parent / row["keep"]) for row in rows]


def feature_model_jobs() -> list[Job]:
    """Each model of CNF_DIR, keeping every second variable."""
    models, jobs = folder("CNF_DIR"), []
    for path in sorted(models.glob("*.dimacs")) if models else []:
        source, keep = dimacs.parse(path.read_text()), SCRATCH / f"{path.stem}.keep"
        keep.write_text("".join(f"{source.name(v)}\n" for v in sorted(source.variables())[::2]))
        jobs.append(Job(path.stem, path, keep))
    return jobs


def forget(binary: Path, job: Job, *options: Word, cutoff: int = OUR_CUTOFF) -> Result | None:
    """`None` if the job does not finish."""
    words = "forget", job.formula, "--keep-file", job.keep, "--timeout", cutoff, *options
    outcome = run(binary, *words, codes=(0, 3))
    if outcome.code:
        return None
    RESULT.write_text(outcome.stdout)
    return Result(
        outcome.seconds, json.loads(run(HORNFORK, "info", RESULT, "--json").stdout)["size"]
    )


def ours(job: Job, *options: Word) -> Result:
    if result := forget(HORNFORK, job, *options):
        return result
    raise SystemExit(f"failed: {job.name} finishes within {OUR_CUTOFF} s")


def slice_with_featureide(jar: Path, job: Job) -> Result | None:
    data = job.formula.read_bytes()
    source = dimacs.parse((lzma.decompress(data) if job.formula.suffix == ".xz" else data).decode())
    numbers = {name: number for number, name in source.names.items()}
    lines, keep = SCRATCH / "clauses", SCRATCH / "numbers"
    lines.write_text("".join(" ".join(map(str, clause)) + "\n" for clause in source.clauses))
    keep.write_text("".join(f"{numbers.get(n, n)}\n" for n in job.keep.read_text().splitlines()))
    program = Path(__file__).with_name("Slice.java")
    words = run("java", "-cp", jar.parent / "*", program, lines, keep, SLICER_CUTOFF).stdout.split()
    return Result(float(words[0]), int(words[1])) if words else None


def cells(result: Result | None, cutoff: int) -> list[Cell]:
    return [result.seconds, result.size] if result else [f"over {cutoff}", ""]


def comparison(who: str, pairs: list[tuple[Result, Result]]) -> list[list[Cell]]:
    """How we do on the jobs that a peer finishes, given our result and theirs for each."""
    if not pairs:
        return []
    speed = statistics.geometric_mean(theirs.seconds / own.seconds for own, theirs in pairs)
    size = sum(own.size for own, _ in pairs) / max(1, sum(theirs.size for _, theirs in pairs))
    return [
        [f"Times as fast as {who} ({len(pairs)} jobs): geometric mean", speed],
        ["Our size over theirs, on those jobs together", size],
    ]


def hard() -> str | None:
    earlier, jar = named_file("EARLIER"), named_file("FEATUREIDE_JAR")
    rows: list[list[Cell]] = []
    beside_earlier, beside_slicer, forking = [], [], []
    for job in hard_jobs("full"):
        own, is_horn = ours(job), job.formula.suffix == ".horn"
        rows.append([job.name, own.seconds, own.size])
        if is_horn:
            forking.append(own.seconds / ours(job, "--engine", "auto").seconds)
        if earlier:
            theirs = forget(earlier, job, cutoff=EARLIER_CUTOFF)
            rows[-1] += cells(theirs, EARLIER_CUTOFF)
            beside_earlier += [(own, theirs)] if theirs and theirs.seconds > 1 else []
        if jar:
            theirs = None if is_horn else slice_with_featureide(jar, job)
            rows[-1] += ["", ""] if is_horn else cells(theirs, SLICER_CUTOFF)
            beside_slicer += [(own, theirs)] if theirs else []
    if not rows:
        return None
    summary = comparison("the earlier binary, where it takes over 1 s", beside_earlier)
    summary += comparison("FeatureIDE", beside_slicer)
    if forking:
        summary.append(["Horn jobs, the default engine's time over `auto`'s: most", max(forking)])
    header = ["Job", "Ours, s", "Size"]
    header += ["Earlier, s", "Size"] * bool(earlier) + ["FeatureIDE, s", "Size"] * bool(jar)
    return "\n\n".join(
        [table(["Measure", "Value"], summary)] * bool(summary) + [table(header, rows)]
    )


def featureide() -> str | None:
    jar, jobs = named_file("FEATUREIDE_JAR"), feature_model_jobs()
    if not jar or not jobs:
        return None
    runs = [(job.name, ours(job), slice_with_featureide(jar, job)) for job in jobs]
    summary = comparison("FeatureIDE", [(own, theirs) for _, own, theirs in runs if theirs])
    rows: list[list[Cell]] = [
        [name, own.seconds, own.size, *cells(theirs, SLICER_CUTOFF)] for name, own, theirs in runs
    ]
    header = ["Model", "Ours, s", "Size", "FeatureIDE, s", "Size"]
    return f"{table(['Measure', 'Value'], summary)}\n\n{table(header, rows)}"


def everyday() -> str | None:
    earlier, jobs = named_file("EARLIER"), real_jobs() + feature_model_jobs()
    if not earlier or not jobs:
        return None
    runs = [(ours(job), forget(earlier, job)) for job in jobs]
    pairs = [(own, theirs) for own, theirs in runs if theirs]
    seconds = [sum(pair[side].seconds for pair in pairs) for side in (0, 1)]
    sizes = [sum(pair[side].size for pair in pairs) for side in (0, 1)]
    rows: list[list[Cell]] = [
        ["Time, s", *seconds, seconds[0] / seconds[1]],
        ["Size", *sizes, sizes[0] / sizes[1]],
    ]
    return table([f"{len(pairs)} jobs together", "Ours", "Earlier", "Ours over earlier"], rows)


def auxiliary() -> str | None:
    rows: list[list[Cell]] = []
    for job in [*hard_jobs("auxiliary"), family("exponential", 1000)]:
        outcome = job.forget("--auxiliary", "--stats", discard=True)
        counters = "size_before", "size_after", "forgotten_variables", "auxiliary_variables"
        before, after, forgotten, left = map(outcome.counter, counters)
        require(after <= before, f"{job.name}: the result is no larger than the input")
        name = job.name.removesuffix(".auxiliary")
        rows.append([name, outcome.seconds, before, after, forgotten, left, left / forgotten])
    header = ["Job", "s", "Size before", "Size after", "Forgotten", "New variables", "Share left"]
    tables = [table(header, rows)]
    if sizes := [(ours(job, "--auxiliary").size, ours(job).size) for job in real_jobs()]:
        summary: list[list[Cell]] = [
            ["Jobs where it is larger than the plain result", sum(a > b for a, b in sizes)],
            ["Jobs where it is smaller", sum(a < b for a, b in sizes)],
            [
                "Its size over the plain one, together",
                sum(a for a, _ in sizes) / sum(b for _, b in sizes),
            ],
        ]
        tables.append(table([f"`--auxiliary` on the {len(sizes)} real jobs", "Value"], summary))
    return "\n\n".join(tables)


def long_clause() -> str:
    def commands(n: int) -> list[Callable[[], Run]]:
        whole, rest = SCRATCH / f"long-{n}.cnf", SCRATCH / f"rest-{n}.cnf"
        keep = SCRATCH / f"long-{n}.keep"
        units = "".join(f"-{v} 0\n" for v in range(1, n, 2))
        for path, step in (whole, 1), (rest, 2):
            clause = " ".join(map(str, range(step, n + 1, step)))
            path.write_text(f"p cnf {n} {n // 2 + 1}\n{clause} 0\n{units}")
        keep.write_text("".join(f"{v}\n" for v in range(2, n + 1, 2)))
        lines: list[list[Word]] = [
            ["forget", whole, "--keep-file", keep],
            ["equiv", whole, rest],
            ["minimize", whole],
        ]
        return [partial(run, HORNFORK, *words, discard=True) for words in lines]

    sizes = zip(("forget", "equiv", "minimize"), commands(30_000), commands(300_000), strict=True)
    runs = [(name, in_turns(small, big)) for name, small, big in sizes]
    rows: list[list[Cell]] = [
        [
            f"`{name}`",
            big.seconds,
            big.mebibytes,
            big.seconds / small.seconds,
            big.mebibytes / small.mebibytes,
        ]
        for name, (small, big) in runs
    ]
    return table(["Command", "s", "MiB", "Time over a tenth", "Memory over a tenth"], rows)
