"""Join reports of `netsynth claims --only` into one: join_claims.py OUTPUT PART..."""

from __future__ import annotations

import json
import sys
from pathlib import Path


def main() -> None:
    output, *paths = map(Path, sys.argv[1:])
    parts = [json.loads(path.read_text(encoding="utf-8")) for path in paths]
    if len({(part["machine"], part["quick"]) for part in parts}) != 1:
        sys.exit("the parts are not all from one machine and one commit")
    report = {**parts[0], "findings": [finding for part in parts for finding in part["findings"]]}
    output.write_text(json.dumps(report, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
