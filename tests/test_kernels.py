"""A build's forked kernels must be as good as new ones."""

import ast
import os
import sys

import psutil
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat.v4 import new_code_cell, new_notebook

from mg1edu.publishing.kernels import quick_kernels

pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(sys.platform != "linux", reason="kernels are forked only on Linux"),
]
LOOK_AND_MEDDLE = """
import os, sys, matplotlib, numpy, helper
seen = dict(parent=os.getppid(), size=matplotlib.rcParams["font.size"], word=helper.WORD, draw=numpy.random.rand())
seen["library"] = "mg1edu" in sys.modules
matplotlib.rcParams["font.size"] += 1
print(seen)
"""


def run(folder, *cells):
    notebook = new_notebook(cells=[new_code_cell(cell) for cell in cells])
    NotebookClient(notebook, kernel_name="python3").execute(cwd=str(folder))
    return [cell.outputs for cell in notebook.cells]


def test_forked_kernels_share_nothing_see_edits_draw_inline_and_leave_no_process(tmp_path):
    with quick_kernels(3):
        (tmp_path / "helper.py").write_text("WORD = 'old'")
        (first,), drawn = run(tmp_path, LOOK_AND_MEDDLE, "import matplotlib.pyplot as plt\nplt.plot([1, 2]);")
        with pytest.raises(DeadKernelError):
            run(tmp_path, "import os\nos._exit(1)")
        (tmp_path / "helper.py").write_text("WORD = 'edited'")
        ((second,),) = run(tmp_path, LOOK_AND_MEDDLE)
    assert "image/png" in drawn[-1].data
    first, second = ast.literal_eval(first.text), ast.literal_eval(second.text)
    assert first["parent"] == second["parent"] != os.getpid()
    assert not psutil.pid_exists(first["parent"])
    assert (first["word"], second["word"], second["library"]) == ("old", "edited", False)
    assert first["size"] == second["size"]
    assert first["draw"] != second["draw"]


def test_if_the_parent_cannot_load_a_package_a_kernel_starts_in_the_usual_way(tmp_path, monkeypatch):
    (tmp_path / "matplotlib.py").write_text("raise ImportError('broken')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with quick_kernels(3):
        ((said,),) = run(tmp_path, "import os\nprint(os.getppid())")
    assert int(said.text) == os.getpid()
