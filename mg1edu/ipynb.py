"""Make notebooks so that two runs give the same bytes."""

from collections.abc import Sequence

import nbformat


def assemble(cells: Sequence[nbformat.NotebookNode]) -> nbformat.NotebookNode:
    """A Python notebook of these cells."""
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"  # the default is random
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    return nbformat.v4.new_notebook(cells=list(cells), metadata=metadata)


def notebook_text(notebook: nbformat.NotebookNode) -> str:
    return nbformat.writes(notebook) + "\n"
