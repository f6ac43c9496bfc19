"""Gather into a folder the licence notices of everything that `make dist` ships.

That is Go's runtime, the modules in the program (fonts included), HiGHS with the code that it
bundles, and the OpenBLAS in HiPO's library. HiGHS's wheels name the last two but lack their texts.
"""

from __future__ import annotations

import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from downloads import WHEEL, download

NOTICE = re.compile(r"(^|/)([^/]*licen[cs]e|copying|notice|patents|authors|third_party_notices)", re.I)
CODE = re.compile(r"\.(go|py|c|cpp|h|hpp|ya?ml)$")


def is_notice(path: str) -> bool:
    return bool(NOTICE.search(path)) and not CODE.search(path) and "testdata/" not in path


def go(*args: str) -> str:
    return subprocess.run(["go", *args], check=True, capture_output=True, text=True).stdout


def go_notices() -> Iterator[tuple[str, bytes]]:
    yield "go/LICENSE", (Path(go("env", "GOROOT").strip()) / "LICENSE").read_bytes()
    template = "{{with .Module}}{{if not .Main}}{{.Path}}\t{{.Dir}}{{end}}{{end}}"
    for line in sorted(set(go("list", "-deps", "-f", template, "./cmd/netsynth").splitlines()) - {""}):
        module, folder = line.split("\t")
        files = (path for path in Path(folder).rglob("*") if path.is_file())
        names = [name for name in (path.relative_to(folder).as_posix() for path in files) if is_notice(name)]
        if not names:
            sys.exit(f"{module} has no licence file")
        for name in names:
            yield f"go/{module}/{name}", (Path(folder) / name).read_bytes()


def highs_notices(scratch: Path) -> Iterator[tuple[str, bytes]]:
    source = download("highspy", scratch, ("--no-binary", "highspy"))
    openblas = download("scipy-openblas32", scratch, (*WHEEL, "--platform", "manylinux_2_28_x86_64"))
    if source is None or openblas is None:
        sys.exit("could not download the notices of HiGHS's parts")
    with tarfile.open(source) as archive:
        for member in archive:
            if is_notice(member.name) and (file := archive.extractfile(member)):
                yield "highs/" + member.name.split("/", 1)[1], file.read()
    with zipfile.ZipFile(openblas) as wheel:
        name = next(name for name in wheel.namelist() if name.endswith("/LICENSE.txt"))
        yield "openblas/LICENSE.txt", wheel.read(name)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for name, text in [*go_notices(), *highs_notices(Path(scratch))]:
            target = Path(sys.argv[1]) / name
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(text)


if __name__ == "__main__":
    main()
