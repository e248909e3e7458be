"""The benchmark, the paper's experiments, and the checks on real data."""
