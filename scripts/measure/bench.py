"""Prints the tables of the benchmark, and can renew them in a page of the manual."""

import argparse
from collections.abc import Callable
from pathlib import Path

from . import (
    bench_clingo,
    bench_cnf,
    bench_forking,
    bench_hard,
    bench_models,
    bench_ontology,
    bench_size,
    bench_versions,
)
from .tables import machine

TABLES: dict[str, Callable[[], str | None]] = {
    "machine": lambda: f"Measured on {machine()}.",
    "fork": bench_forking.fork,
    "streaming": bench_forking.streaming,
    "shards": bench_forking.shards,
    "growth": bench_forking.growth,
    "hard-pairs": bench_clingo.hard_pairs,
    "workloads": bench_clingo.workloads,
    "versions": bench_versions.versions,
    "edits": bench_versions.edits,
    "sizes": bench_size.sizes,
    "vertex-cover": bench_size.vertex_cover,
    "sbva": bench_size.beside_sbva,
    "minimize-growth": bench_size.minimize_growth,
    "feature-models": bench_cnf.feature_models,
    "featureide": bench_hard.featureide,
    "hard": bench_hard.hard,
    "everyday": bench_hard.everyday,
    "auxiliary": bench_hard.auxiliary,
    "long-clause": bench_hard.long_clause,
    "groups": bench_models.groups,
    "lint": bench_models.lint,
    "gene-ontology": bench_ontology.gene_ontology,
    "elk": bench_ontology.elk,
}


def renew(page: Path, name: str, content: str) -> None:
    """Replaces what stands between the two comments that mark a table."""
    start, end = f"<!-- {name} -->\n", "<!-- end -->"
    before, _, rest = page.read_text().partition(start)
    page.write_text(f"{before}{start}{content}\n{rest[rest.index(end) :]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"some of: {', '.join(TABLES)}")
    parser.add_argument("--page", type=Path)
    arguments = parser.parse_args()
    if unknown := set(arguments.tables) - set(TABLES):
        parser.error(f"no such table: {', '.join(unknown)}")
    for name in arguments.tables or TABLES:
        content = TABLES[name]()
        print(f"## {name}\n\n{content or 'Skipped: no folder of data is named.'}\n", flush=True)
        if content and arguments.page:
            renew(arguments.page, name, content)


if __name__ == "__main__":
    main()
