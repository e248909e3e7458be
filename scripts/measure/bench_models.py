"""Feature models as models: how slices grow, and `lint` beside FeatureIDE."""

import lzma
import os
import re
import statistics
from functools import partial
from pathlib import Path

from .runs import SCRATCH, folder, hornfork, in_turns, run
from .tables import Cell, figure, table

CUTOFF = 20
ANALYZED = ("berkeleydb", "financial-2017-05-22", "automotive01", "embtoolkit")


def one_group(kind: str, members: int) -> Path:
    path = SCRATCH / f"group-{members}.uvl"
    path.write_text(f"features\n r\n  {kind}\n" + "".join(f"   m{n}\n" for n in range(members)))
    return path


def groups() -> str:
    rows: list[list[Cell]] = []
    for kind in ("alternative", "[2..3]"):
        paths = [one_group(kind, members) for members in (1_000, 10_000)]
        small, large = in_turns(*(partial(hornfork, "forget", p, "--forget", "m0") for p in paths))
        ratios = large.seconds / small.seconds, len(large.stdout) / len(small.stdout)
        rows.append([f"`{kind}`", small.seconds, large.seconds, *ratios])
    return table(["Group", "1,000, s", "10,000, s", "Ratio of times", "Ratio of sizes"], rows)


def unpacked(name: str, folders: list[Path]) -> Path:
    source = next(path for own in folders for path in sorted(own.glob(f"{name}.uvl*")))
    path, data = SCRATCH / f"{name}.uvl", source.read_bytes()
    text = (lzma.decompress(data) if source.suffix == ".xz" else data).decode()
    # FeatureIDE 3.12 cannot read the attributes of older models.
    path.write_text(re.sub(r"\{.*\}", "", text))
    return path


def lint() -> str | None:
    models, large, jar = folder("MODELS_DIR"), folder("LARGE_DIR"), os.environ.get("FEATUREIDE_JAR")
    if not models or not large or not jar:
        return None
    paths = [unpacked(name, [models / "uvl", large]) for name in ANALYZED]
    analyze = Path(__file__).with_name("Analyze.java")
    rows: list[list[Cell]] = []
    ratios = []
    for path in paths:
        [own] = in_turns(partial(hornfork, "lint", path, "--why", codes=(0, 1)))
        theirs = run(
            "java", "-cp", Path(jar).resolve().with_name("*"), analyze, paths[0], path, CUTOFF
        )
        seconds = float(theirs.stdout.split()[-1])
        findings = sum(not line.startswith("#") for line in own.stdout.splitlines())
        ratios.append(seconds / own.seconds)
        shown: Cell = f"over {CUTOFF}" if seconds >= CUTOFF else seconds
        rows.append([path.stem, findings, own.seconds, shown, ratios[-1]])
    header = ["Model", "Findings", "`lint --why`, s", "FeatureIDE, s", "Times as fast"]
    mean = figure(statistics.geometric_mean(ratios))
    return f"{table(header, rows)}\n\nThe geometric mean is {mean}."
