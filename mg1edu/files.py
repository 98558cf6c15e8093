"""Write files so that an interruption never leaves half of one, and read a build's records back."""

import json
import os
import tempfile
from pathlib import Path
from typing import Any


def write_whole(path: Path, content: str | bytes) -> None:
    """Afterwards `path` holds either all of `content` or whatever it held before."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".writing-") as folder:
        draft = Path(folder) / "draft"
        draft.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
        os.replace(draft, path)


def read_record(path: Path) -> dict[str, Any]:
    """What a build noted in this JSON file. If that is missing or damaged, nothing counts as built."""
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (FileNotFoundError, ValueError):
        return {}
