"""Measures each claim of the paper, and writes a page with a table and a plot for each."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from textwrap import fill

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from . import watch
from .runs import PROJECT, Job, family, hornfork, in_turns, require
from .tables import Cell, machine, table

PAPER = "--paper", "--stats"


@dataclass
class Experiment:
    name: str
    title: str
    text: str
    axis: str
    points: Sequence[int] | Sequence[str]
    unit: str
    #: The scale of the values, in matplotlib's words.
    scale: str
    plotted: dict[str, list[float]]
    others: dict[str, list[Cell]] = field(default_factory=dict)


def agreement() -> Experiment:
    keeps = sorted((PROJECT / "fixtures/paper/forget").glob("*.keep"))
    jobs = [Job(keep.stem, keep.with_suffix(".horn"), keep) for keep in keeps]
    infos = {job: hornfork("info", job.formula).stdout for job in jobs}
    jobs = [job for job in jobs if "\nhorn: yes" in infos[job]]
    lines: dict[str, list[float]] = {"fork": [], "set": [], "eliminate": []}
    single_head: list[Cell] = []
    for job in jobs:
        expected = set(job.keep.with_suffix(".expected").read_text().splitlines())
        applies = "single-head: yes" in infos[job]
        counts = {}
        for engine in [*lines, *["single-head"] * applies]:
            result = job.forget(*PAPER, "--engine", engine).stdout.splitlines()
            require(set(result) == expected, f"{engine} on {job.name}")
            counts[engine] = len(result)
        single_head.append(counts.pop("single-head", "does not apply"))
        for engine, count in counts.items():
            lines[engine].append(count)
    text = (
        "On each Horn example in `fixtures/paper/forget`, every engine gave the set of clauses that "
        "the paper states; otherwise this page would not have been written. They differ only in how "
        "often they repeat a clause."
    )
    names, title = [job.name for job in jobs], "The implementations agree"
    return Experiment(
        "agreement",
        title,
        text,
        "example",
        names,
        "lines printed",
        "linear",
        lines,
        {"single-head": single_head},
    )


def exponential() -> list[Experiment]:
    points = range(8, 17, 2)
    jobs = [family("exponential", n) for n in points]
    forks = [watch.peak(job, "--paper") for job in jobs]
    sets = [job.forget(*PAPER, "--engine", "set") for job in jobs]
    memory = Experiment(
        "exponential",
        "Exponential output in polynomial space",
        "Each pair of `exponential` doubles the result. The fork engine's memory is the peak sum "
        "over all its processes, with shared pages counted once, sampled from outside while they "
        "are stopped. The set engine's is the peak resident size of its one process.",
        "pairs",
        points,
        "MiB",
        "linear",
        {"fork": [peak.mebibytes for peak in forks], "set": [run.mebibytes for run in sets]},
        {"clauses": [run.counter("clauses") for run in sets]},
    )
    counted = counters("exponential", points, "peak_processes", "--paper")
    processes = Experiment(
        "processes",
        "Live processes stay linear",
        "The processes of the fork engine on `exponential`: the driver, the supervisor, the "
        "running branch and one for each open choice. The engine counts its own peak. Sampling "
        "from outside can miss that moment, but never sees more.",
        "pairs",
        points,
        "processes",
        "linear",
        {"counted": [1 + n for n in counted], "sampled": [peak.processes for peak in forks]},
    )
    return [memory, processes]


def counters(name: str, points: Sequence[int], key: str, *options: str) -> list[float]:
    return [family(name, n).forget("--stats", *options).counter(key) for n in points]


def branches() -> Experiment:
    points = range(2, 15, 2)
    return Experiment(
        "branches",
        "Many branches for one clause",
        "All branches of `branches` end in the same clause. Reduction merges them beforehand.",
        "pairs",
        points,
        "branches",
        "log",
        {
            "with --paper": counters("branches", points, "branches", "--paper"),
            "reduced first": counters("branches", points, "branches"),
        },
    )


def compare() -> Experiment:
    points = range(2, 15, 2)
    return Experiment(
        "compare",
        "One variable at a time blows up, forking does not",
        "The result of `compare` is one clause. Unfolding one variable at a time holds "
        "exponentially many on the way. The fork engine holds one clause in each live process.",
        "n",
        points,
        "clauses held",
        "log",
        {
            "eliminate": counters(
                "compare", points, "peak_clauses", "--paper", "--engine=eliminate"
            ),
            "fork": counters("compare", points, "peak_processes", "--paper"),
        },
    )


def allfail() -> Experiment:
    points = range(2, 15, 2)
    return Experiment(
        "allfail",
        "Pruning saves the branches that would fail",
        "Every branch of `allfail` fails at its last variable. With the paper's test, the first "
        "choice already has no option.",
        "pairs",
        points,
        "branches",
        "log",
        {
            "with --no-prune": counters("allfail", points, "branches", "--paper", "--no-prune"),
            "pruned": counters("allfail", points, "branches", "--paper"),
        },
    )


def single_head() -> Experiment:
    points = [1000 * 4**power for power in range(5)]
    jobs = [family("single-head", n) for n in points]
    runs = [in_turns(partial(job.forget, *PAPER, "--engine=single-head"))[0] for job in jobs]
    return Experiment(
        "single-head",
        "Single-head formulae take polynomial time",
        "Random formulae from `gen single-head`, keeping about half of the variables. On these "
        "logarithmic axes, a straight line is a polynomial.",
        "variables",
        points,
        "seconds",
        "log",
        {"single-head": [run.seconds for run in runs]},
        {"clauses": [run.counter("clauses") for run in runs]},
    )


def plot(experiment: Experiment, path: Path) -> None:
    figure = Figure(figsize=(6.4, 3.2), layout="constrained")
    axes, points = figure.subplots(), list(experiment.points)
    for index, (label, values) in enumerate(experiment.plotted.items()):
        if isinstance(points[0], str):
            places = [place + (index - 1) * 0.27 for place in range(len(points))]
            axes.bar(places, values, width=0.27, label=label)
            axes.set_xticks(range(len(points)), map(str, points), rotation=35, ha="right")
        else:
            axes.plot(experiment.points, values, marker="os"[index], label=label)
            axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel=experiment.axis, ylabel=experiment.unit, yscale=experiment.scale)
    if experiment.axis == "variables":
        axes.set_xscale("log")
    if experiment.scale == "linear":
        axes.set_ylim(bottom=0)
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    axes.set_axisbelow(True)
    axes.grid(axis="y", alpha=0.3)
    axes.legend()
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def section(experiment: Experiment) -> str:
    columns: dict[str, Sequence[Cell]] = {
        f"{label}, {experiment.unit}": values for label, values in experiment.plotted.items()
    }
    columns = {experiment.axis: experiment.points, **columns, **experiment.others}
    figures = table(list(columns), zip(*columns.values(), strict=True))
    picture = f"![{experiment.title}](plots/{experiment.name}.svg)"
    return "\n\n".join([f"## {experiment.title}", fill(experiment.text, 100), figures, picture])


def main() -> None:
    folder = Path(sys.argv[1])
    (folder / "plots").mkdir(parents=True, exist_ok=True)
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "hornfork"})
    introduction = (
        "`make experiments` measures these claims and writes this page and its plots to "
        "`target/experiments`; `make experiments OUT=docs` renews them in the manual. It needs "
        f"Python 3.11 or later. The figures are from {machine()}."
    )
    parts = ["# The paper's experiments", fill(introduction, 100)]
    for experiment in [
        agreement(),
        *exponential(),
        branches(),
        compare(),
        allfail(),
        single_head(),
    ]:
        plot(experiment, folder / "plots" / f"{experiment.name}.svg")
        parts.append(section(experiment))
    (folder / "experiments.md").write_text("\n\n".join(parts) + "\n")
    print(*parts, f"Written to {folder}.", sep="\n\n")


if __name__ == "__main__":
    main()
