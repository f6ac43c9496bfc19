"""What the notebooks share. All solving and all statistics are the program's, not Python's."""

from __future__ import annotations

import io
import json
import subprocess
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd

ROOT = Path(__file__).resolve().parent.parent
COLOURS = ["#0072b2", "#d55e00", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#3c3c3c"]

plt.style.use({"axes.prop_cycle": f"cycler(color={COLOURS})", "figure.constrained_layout.use": True})


def netsynth(*args: str | Path, accept: int = 0) -> str:
    """Run the program that `make` built, and return what it prints. `accept` is one more good status."""
    done = subprocess.run([ROOT / "bin" / "netsynth", *args], capture_output=True, text=True, check=False)
    if done.returncode not in (0, accept):
        raise RuntimeError(f"netsynth ended with status {done.returncode}: {done.stderr}")
    return done.stdout


def trace(instance: Path, *flags: str) -> list[dict[str, Any]]:
    """Solve an instance, and return its rounds with their cuts. The last entry is the verified result."""
    printed = netsynth("solve", instance, "--trace", "-", "--trace-cuts", *flags)
    return [json.loads(line) for line in printed.splitlines() if line.startswith('{"round"')]


def report(results: Path, table: str = "cells", only: str = "*") -> pd.DataFrame:
    """One table of `netsynth report`. `only` is a benchstat filter, and must leave a single section."""
    printed = netsynth("report", results, "--format", "csv", "--tables", table, "--filter", only)
    rows = [line for line in printed.splitlines() if not line.lstrip('"').startswith("# ")]
    if "" in rows:
        raise ValueError("these results hold several benchmarks or machines: narrow them with `only`")
    return pd.read_csv(io.StringIO("\n".join(rows)))


def claim_table(claim: str, index: int = 0) -> pd.DataFrame:
    """A table of the recorded run of `netsynth claims`."""
    findings = json.loads((ROOT / "results" / "claims.json").read_text(encoding="utf-8"))["findings"]
    table = next(finding for finding in findings if finding["id"] == claim)["tables"][index]
    return pd.DataFrame(table["rows"], columns=table["header"])
