"""The small tables by which a queue and a run show themselves in a notebook."""

import html
import math


def html_table(title: str, rows: dict[str, float | str], note: str | None = None) -> str:
    cells = "".join(
        f'<tr><th scope="row" style="text-align: left">{html.escape(name)}</th>'
        f'<td style="text-align: right">{html.escape(_shown(value))}</td></tr>'
        for name, value in rows.items()
    )
    caption = f'<caption style="caption-side: top; text-align: left">{html.escape(title)}</caption>'
    return f"<table>{caption}{cells}</table>" + (f"<p>{html.escape(note)}</p>" if note else "")


def _shown(value: float | str) -> str:
    return value if isinstance(value, str) else "∞" if value == math.inf else f"{value:.4g}"
