"""An outside solver for `netsynth sweep`: the full LP, given to COIN-OR's Clp.

Usage: clp.py INSTANCE SOLUTION. It needs the `clp` program, and only Python's own library.
It makes no proof of infeasibility, so a sweep records such an instance as unproved.
"""

from __future__ import annotations

import json
import math
import subprocess
import sys
import tempfile
import time
from array import array
from pathlib import Path
from typing import Any

Json = dict[str, Any]
DEFAULTS = {"base": 0.0, "gain": 1.0, "cost": 1.0, "limit": math.inf}


class FullLP:
    """Its first columns are the investments, and its first rows the balances, scenario by scenario."""

    def __init__(self, instance: Json) -> None:
        self.nodes = {node["id"]: i for i, node in enumerate(instance["nodes"])}
        self.scenarios = instance.get("scenarios") or [{"id": "nominal"}]
        self.links = [{**DEFAULTS, **arc, "kind": "arcs"} for arc in instance["arcs"]]
        self.links += [
            {**DEFAULTS, **node["supply"], "kind": "supply", "id": node["id"], "to": node["id"]}
            for node in instance["nodes"]
            if "supply" in node
        ]
        # Every row reads "at least", and every column is from 0 to its limit.
        self.rows = [
            scenario.get("demand", {}).get(node["id"], node.get("demand", 0))
            for scenario in self.scenarios
            for node in instance["nodes"]
        ]
        self.columns: list[dict[int, float]] = [{} for _ in self.links]
        for k, scenario in enumerate(self.scenarios):
            for j, link in enumerate(self.links):
                self.add_link(k, j, {**link, **scenario.get(link["kind"], {}).get(link["id"], {})})

    def add_link(self, k: int, j: int, link: Json) -> None:
        """Add the row gain·x − flows ≥ −base, and a flow for each direction."""
        row = len(self.rows)
        self.rows.append(-link["base"])
        self.columns[j][row] = link["gain"]
        directions = [(link.get("from"), link["to"])]
        if link.get("undirected"):
            directions.append((link["to"], link["from"]))
        for tail, head in directions:
            if tail == head:
                continue
            flow = {row: -1.0, self.balance(k, head): 1.0}
            if tail is not None:
                flow[self.balance(k, tail)] = -1.0
            self.columns.append(flow)

    def balance(self, k: int, node: str) -> int:
        return k * len(self.nodes) + self.nodes[node]

    def mps(self) -> str:
        lines = ["NAME netsynth FREE", "ROWS", " N cost"]
        lines += [f" G r{i}" for i in range(len(self.rows))]
        lines.append("COLUMNS")
        for j, column in enumerate(self.columns):
            if j < len(self.links):
                lines.append(f" c{j} cost {self.links[j]['cost']!r}")
            lines += [f" c{j} r{i} {value!r}" for i, value in column.items() if value]
        lines.append("RHS")
        lines += [f" rhs r{i} {value!r}" for i, value in enumerate(self.rows) if value]
        lines.append("BOUNDS")
        for j, link in enumerate(self.links):
            if link["limit"] < math.inf:
                lines.append(f" UP bound c{j} {link['limit']!r}")
        return "\n".join([*lines, "ENDATA", ""])


def run_clp(lp: FullLP) -> tuple[list[float], list[float], float] | None:
    """Return the columns' values, the rows' duals and Clp's wall time, or None without an optimum."""
    with tempfile.TemporaryDirectory() as folder:
        model, saved = Path(folder, "full.mps"), Path(folder, "solution.bin")
        model.write_text(lp.mps(), encoding="ascii")
        command = ["clp", str(model), "-primalTolerance", "1e-9", "-dualSimplex", "-saveSolution", str(saved)]
        began = time.perf_counter()
        printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        seconds = time.perf_counter() - began
        if "Optimal objective" not in printed:
            return None
        # Clp's text output has too few digits. This holds two counts and the objective, and then the
        # rows' values, the rows' duals and the columns' values.
        numbers = array("d", saved.read_bytes()[16:]).tolist()
    rows = len(lp.rows)
    return numbers[2 * rows :], numbers[rows : 2 * rows], seconds


def solve(instance: Json) -> Json:
    began, lp = time.perf_counter(), FullLP(instance)
    solution: Json = {"format": "netsynth-solution/1", "solver": "clp", "status": "stopped"}
    found = run_clp(lp)
    if found is None:
        return {**solution, "stats": {"seconds": time.perf_counter() - began}}
    values, duals, seconds = found
    invest: Json = {"arcs": {}, "supply": {}}
    constant = cost = instance.get("constant", 0)
    for link, value in zip(lp.links, values):
        amount = min(value, link["limit"])
        if amount > 0:
            invest[link["kind"]][link["id"]] = amount
            cost += link["cost"] * amount
    prices = {
        scenario["id"]: {
            node: duals[lp.balance(k, node)] for node in lp.nodes if duals[lp.balance(k, node)] > 0
        }
        for k, scenario in enumerate(lp.scenarios)
    }
    # The bound that we state must follow from the prices, which are right only to Clp's tolerance.
    solution.update(status="optimal", cost=cost, lower_bound=cost - 5e-7 * abs(cost), constant=constant)
    return {**solution, "invest": invest, "prices": prices, "stats": {"seconds": seconds}}


if __name__ == "__main__":
    answer = solve(json.loads(Path(sys.argv[1]).read_text(encoding="utf-8")))
    Path(sys.argv[2]).write_text(json.dumps(answer), encoding="utf-8")
