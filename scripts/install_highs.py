"""Install the pinned HiGHS into the user's cache, and print the folder that holds it.

The library and the `highs` program come from the highsbox wheel. HiPO's dependencies come from
the highspy-extras wheel; without that one, every solver but highs-hipo still works.
"""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path, PurePosixPath

from downloads import HIGHS_VERSION, download


def cache_folder() -> Path:
    """The same rule as Go's os.UserCacheDir, which is where the program looks."""
    if sys.platform == "darwin":
        root = Path.home() / "Library" / "Caches"
    else:
        root = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return root / "netsynth" / f"highs-{HIGHS_VERSION}"


def unpack(wheel: Path, folder: Path) -> None:
    """Take the libraries, the program and the licence notices, and nothing else."""
    with zipfile.ZipFile(wheel) as archive:
        for member in archive.namelist():
            name = PurePosixPath(member).name
            if name.startswith("libhighs") or member.endswith("/bin/highs"):
                target, mode = folder / name, 0o755
            elif name in ("LICENSE.txt", "AUTHORS", "THIRD_PARTY_NOTICES.md"):
                target, mode = folder / "licenses" / name, 0o644
            else:
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(archive.read(member))
            target.chmod(mode)


def install(folder: Path) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    print(f"installing HiGHS {HIGHS_VERSION} into {folder}", file=sys.stderr)
    with tempfile.TemporaryDirectory(dir=folder.parent) as temporary:
        scratch = Path(temporary)
        library = download("highsbox", scratch)
        if library is None:
            sys.exit("could not download HiGHS: this needs pip (python3-pip on Debian) and a network")
        unpack(library, scratch / "highs")
        if extras := download("highspy-extras", scratch):
            unpack(extras, scratch / "highs")
        else:
            print(f"highs-hipo will be unavailable; to try again, remove {folder}", file=sys.stderr)
        # One rename, so that an interrupted install never looks finished.
        shutil.rmtree(folder, ignore_errors=True)
        (scratch / "highs").rename(folder)


def main() -> None:
    folder = cache_folder()
    if not any(folder.glob("libhighs.*")):
        install(folder)
    print(folder)


if __name__ == "__main__":
    main()
