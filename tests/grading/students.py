"""Run a posted notebook as a student does: in a real kernel that has nothing but ipykernel."""

import json
import os
import sys

import nbformat
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpec
from nbclient import NotebookClient

OTHER_PYTHONS = [path for path in os.environ.get("MG1EDU_STUDENT_PYTHONS", "").split(os.pathsep) if path]
"""Interpreters of other versions, each with ipykernel, to try besides this one."""

_BARE = """
import sys
class NotInstalled:
    def find_spec(name, *_):
        if name in "mg1edu numpy scipy matplotlib lark markdown_it nbformat jinja2".split():
            raise ModuleNotFoundError(name)
sys.meta_path.insert(0, NotInstalled)
from ipykernel.kernelapp import launch_new_instance
launch_new_instance()
"""


def run_all(notebook, folder, python=sys.executable, **options):
    """The notebook's text after Run All, which stops at a traceback."""
    start = ["-c", _BARE] if python == sys.executable else ["-m", "ipykernel"]
    manager = AsyncKernelManager()
    manager._kernel_spec = KernelSpec(argv=[python, "-I", *start, "-f", "{connection_file}"], language="python")
    content = json.loads(notebook)
    for number, cell in enumerate(content["cells"]):
        blank = {"outputs": [], "execution_count": None} if cell["cell_type"] == "code" else {}
        cell |= {"id": f"cell-{number}", "metadata": {}} | blank
    executed = nbformat.reads(json.dumps(content), 4)
    client = NotebookClient(executed, manager, resources={"metadata": {"path": folder}}, **options)
    client.execute(cleanup_kc=True)
    return json.dumps(executed, ensure_ascii=False)


def cell_with(content, words):
    return next(cell for cell in content["cells"] if words in "".join(cell["source"]))


def shown(cell):
    """A cell's output as the student sees it."""
    forms = [output.get("data") or {"text/plain": output["text"]} for output in cell["outputs"]]
    return "\n".join(form.get("text/html") or form.get("text/markdown") or form["text/plain"] for form in forms)
