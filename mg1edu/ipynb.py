"""Make notebooks that read well before they are run. The same cells always give the same bytes."""

from collections.abc import Mapping, Sequence
from typing import Any

import nbformat

_PREVIEW = "mg1edu_preview"
"""Marks an output as a preview. Its value is the version of the format."""


def assemble(cells: Sequence[nbformat.NotebookNode]) -> nbformat.NotebookNode:
    """A Python notebook of these cells."""
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"  # the default is random
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    return nbformat.v4.new_notebook(cells=list(cells), metadata=metadata)


def notebook_text(notebook: nbformat.NotebookNode) -> str:
    return nbformat.writes(notebook) + "\n"


def preview_output(markdown: str) -> nbformat.NotebookNode:
    """What a code cell shows until it is run. Every viewer reads Markdown, even in a notebook that it distrusts."""
    return nbformat.v4.new_output("display_data", {"text/markdown": markdown}, metadata={_PREVIEW: 1})


def is_preview(output: Mapping[str, Any]) -> bool:
    """True for an output from `preview_output`. Any other comes from running the cell, and is the user's."""
    return _PREVIEW in output.get("metadata", {})
