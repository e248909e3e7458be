"""Asks flamapy and pronto. Run by the Python of PEER_PYTHON, since their needs clash with ours."""

import sys
import time


def configurations(path: str) -> int:
    from flamapy.metamodels.fm_metamodel.transformations import UVLReader
    from flamapy.metamodels.pysat_metamodel.operations import PySATConfigurationsNumber
    from flamapy.metamodels.pysat_metamodel.transformations import FmToPysat

    model = FmToPysat(UVLReader(path).transform()).transform()
    return int(PySATConfigurationsNumber().execute(model).get_result())


def features(path: str) -> int:
    from flamapy.metamodels.fm_metamodel.transformations import UVLReader

    return len(UVLReader(path).transform().get_features())


def seconds_to_load(path: str) -> float:
    from pronto.ontology import Ontology

    start = time.perf_counter()
    Ontology(path, import_depth=0)
    return time.perf_counter() - start


if __name__ == "__main__":
    questions = {f.__name__: f for f in (configurations, features, seconds_to_load)}
    for argument in sys.argv[2:]:
        print(questions[sys.argv[1]](argument))
