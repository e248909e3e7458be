"""Cutting the Gene Ontology to a subset, beside the time that pronto takes to load it."""

import os
from pathlib import Path

from .check_native import peers
from .runs import hornfork, in_turns, require
from .tables import Cell, table


def gene_ontology() -> str | None:
    """GO_OBO names the file."""
    if not (name := os.environ.get("GO_OBO")):
        return None
    path = Path(name).resolve()
    [cut] = in_turns(lambda: hornfork("forget", path, "--keep-subset", "goslim_generic"))
    rules = len(cut.stdout.splitlines())
    require(rules > 0, "the subset has rules")
    loaded = peers("seconds_to_load", path)
    beside: list[Cell] = [loaded[0], cut.seconds / loaded[0]] if loaded else ["", ""]
    header = ["Rules after", "Read and cut, s", "MiB", "pronto loads it, s", "Ratio"]
    return table(header, [[rules, cut.seconds, cut.mebibytes, *beside]])
