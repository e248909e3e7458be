"""Watches all the processes of a run from outside."""

import os
import signal
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .runs import HORNFORK, Job, require

SECONDS_BETWEEN_LOOKS = 0.002
TIMEOUT = 300


@dataclass(frozen=True)
class Peak:
    mebibytes: float
    processes: int


def _family_of(pid: int) -> list[int]:
    with suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return [pid, *(member for child in children for member in _family_of(int(child)))]
    return []


def _kibibytes(pid: int) -> int:
    """The memory of a process, with each page that it shares counted in proportion."""
    with suppress(OSError):
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:"))
    return 0


def peak(job: Job, *options: str) -> Peak:
    """The most memory and processes seen, stopping all processes for each look."""
    command = [HORNFORK, "forget", job.formula, "--keep-file", job.keep, *options]
    process = subprocess.Popen(
        [*map(str, command), f"--timeout={TIMEOUT}"], stdout=subprocess.DEVNULL, process_group=0
    )
    memory = processes = 0
    try:
        while process.poll() is None:
            os.killpg(process.pid, signal.SIGSTOP)
            time.sleep(SECONDS_BETWEEN_LOOKS / 4)
            members = _family_of(process.pid)
            memory = max(memory, sum(map(_kibibytes, members)))
            processes = max(processes, len(members))
            os.killpg(process.pid, signal.SIGCONT)
            time.sleep(SECONDS_BETWEEN_LOOKS)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
    require(process.returncode == 0, f"{job.name} ends well")
    return Peak(memory / 1024, processes)
