"""What the notebooks share. All solving and all intervals are the program's, not Python's."""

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

# A contender looks here as it does in the program's own figures.
LOOKS = {
    "auto": ("#3c3c3c", "*"),
    "dw": ("#0072b2", "o"),
    "dw-paper": ("#d55e00", "s"),
    "highs-ipm": ("#cc79a7", "$\\circ$"),
    "highs-lazy": ("#882255", "v"),
    "clp": ("#0072b2", ">"),
    "push-relabel": ("#0072b2", "o"),
    "dinic": ("#d55e00", "s"),
    "edmonds-karp": ("#e69f00", "^"),
    "pseudoflow": ("#009e73", "D"),
    "boykov-kolmogorov": ("#cc79a7", "v"),
}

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


def runs(results: Path) -> pd.DataFrame:
    """One row for each run in a file of results. Only a verified run has `seconds`."""
    return pd.read_csv(io.StringIO(netsynth("report", results, "--format", "tidy")))


def look(contender: str) -> dict[str, Any]:
    """The arguments that give a contender's line its colour, marker and name."""
    colour, marker = LOOKS.get(contender, ("#969696", "x"))
    return {"color": colour, "marker": marker, "label": contender, "ls": "--" if contender == "clp" else "-"}


def claim_table(claim: str, index: int = 0) -> pd.DataFrame:
    """A table of the recorded run of `netsynth claims`."""
    findings = json.loads((ROOT / "results" / "claims.json").read_text(encoding="utf-8"))["findings"]
    table = next(finding for finding in findings if finding["id"] == claim)["tables"][index]
    return pd.DataFrame(table["rows"], columns=table["header"])
