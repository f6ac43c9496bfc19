"""Check the docs in a folder: check_docs.py links|citations|commands FOLDER."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

COMMAND_SECONDS = 300


def pages(root: Path) -> list[Path]:
    patterns = ["README.md", "docs/*.md", "results/*.md", "notebooks/*.ipynb"]
    return [path for pattern in patterns for path in sorted(root.glob(pattern))]


def prose(page: Path) -> str:
    text = page.read_text(encoding="utf-8")
    if page.suffix != ".ipynb":
        return text
    cells = json.loads(text)["cells"]
    return "\n\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")


def parse(page: Path) -> list[Token]:
    return MarkdownIt().enable("table").parse(prose(page))


def anchors(page: Path) -> set[str]:
    """The headings' names in a link, as GitHub makes them."""
    tokens = parse(page)
    headings = [text.content for tag, text in zip(tokens, tokens[1:]) if tag.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(root: Path) -> Iterator[str]:
    """Links to the web are not followed, since CI may have no network."""
    for page in pages(root):
        for inline in (child for token in parse(page) for child in token.children or []):
            link = str(inline.attrGet("href") or inline.attrGet("src") or "")
            url = urlsplit(link)
            if not link or url.scheme:
                continue
            target = page.parent / unquote(url.path) if url.path else page
            if not target.exists() or (url.fragment and unquote(url.fragment) not in anchors(target)):
                yield f"{page}: the link to {link} is dead"


def citations(root: Path) -> Iterator[str]:
    """A citation is a name and a year, as in "Gale (1957)", "Gale's (1957)" or "(Gale, 1957)"."""
    bibliography = root / "docs" / "bibliography.md"
    ideas, listed = prose(bibliography).split("## Works")
    works = re.findall(r"^- (.+?) \((\d{4})\)\.", listed, re.MULTILINE)
    texts = {page: prose(page) for page in pages(root)} | {bibliography: ideas}
    for path in root.rglob("*.go"):
        if path.relative_to(root).parts[0] not in ("out", "dist") and not path.name.endswith("_test.go"):
            texts[path] = " ".join(re.findall(r"// (.*)", path.read_text(encoding="utf-8")))
    uncited = set(works)
    for path, text in texts.items():
        for name, year in re.findall(r"([^\W\d]+)(?:'s)?(?:\s\(|,\s)((?:19|20)\d\d)[)\]]", text):
            cited = {work for work in works if work[1] == year and (name in work[0] or name == "others")}
            uncited -= cited
            if not cited:
                yield f"{path}: {name} ({year}) is not in the bibliography"
    for authors, year in sorted(uncited):
        yield f"{bibliography}: nothing cites {authors} ({year})"


def commands(root: Path) -> Iterator[str]:
    """Run each sh block from the root, unless "<!-- not run: WHY -->" stands before it."""
    (root / "out").mkdir(exist_ok=True)
    for page in pages(root):
        tokens = parse(page)
        for before, block in zip(tokens, tokens[1:]):
            if block.info != "sh" or before.content.startswith("<!-- not run:"):
                continue
            began = time.monotonic()
            shell = ["timeout", str(COMMAND_SECONDS), "bash", "-exo", "pipefail", "-c", block.content]
            run = subprocess.run(shell, cwd=root, stdin=subprocess.DEVNULL, capture_output=True, text=True)
            print(f"{page}: {time.monotonic() - began:.0f} s: {block.content.splitlines()[0]}", flush=True)
            if run.returncode != 0:
                yield f"{page}: exit status {run.returncode} after\n{run.stderr[-2000:]}"


def main() -> None:
    check, root = (
        {"links": links, "citations": citations, "commands": commands}[sys.argv[1]],
        Path(sys.argv[2]),
    )
    if not pages(root):
        sys.exit(f"{root} has no docs")
    faults = list(check(root))
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
