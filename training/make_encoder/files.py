"""Where the corpora and the pipeline's own files are."""

import os
from collections.abc import Callable
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
DATA = Path(os.environ.get("MARGINALIA_DATA", PROJECT.parent / "shared" / "data"))
WORK = Path(os.environ.get("MARGINALIA_WORK", PROJECT / ".cache" / "encoder"))


def write_whole(path: Path, write: Callable[[Path], object]) -> None:
    """A killed run leaves the old file or the new one, never a part."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f"partial-{path.name}")
    write(partial)
    partial.replace(path)
