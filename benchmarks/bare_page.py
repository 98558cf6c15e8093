"""Drawn queues on a page with nothing else, which needs no build. The browser tests use this too."""

from pathlib import Path

from mg1edu.drawn import Scene
from mg1edu.drawn.script import page_script
from mg1edu.prose import ASSETS

_STYLE = """
body { max-width: 730px; margin: 16px; font: 16px/1.5 system-ui, sans-serif; color: #222832; background: #fff }
@media screen and (prefers-color-scheme: dark) { body { color: #ced6dd; background: #14181e } }
"""


def bare_page(folder: Path, *scenes: Scene) -> str:
    """Write the page, and return its file:// address."""
    (folder / "drawn.js").write_text(page_script(), encoding="utf-8")
    sheets = "".join(f'<link rel="stylesheet" href="{(ASSETS / n).as_uri()}">' for n in ("elements.css", "drawn.css"))
    page = folder / "page.html"
    page.write_text(
        '<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<title>Drawn queues</title>{sheets}<style>{_STYLE}</style><script defer src="drawn.js"></script>'
        f"<main>{''.join(scene.html() for scene in scenes)}</main></html>",
        encoding="utf-8",
    )
    return page.as_uri()
