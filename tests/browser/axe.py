"""Ask axe-core what is wrong with a page."""

from axe_playwright_python.base import AXE_SCRIPT

_RUN = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    return violations.flatMap(({ id, impact, nodes }) =>
        nodes.map((node) => [node.impact ?? impact, id, node.target.join(" "), node.failureSummary]));
}"""


def serious_faults(tab):
    """A line for each element with a serious or critical fault, on the whole page as it now is."""
    if not tab.evaluate("'axe' in window"):
        tab.evaluate(AXE_SCRIPT)
    return [
        f"{rule} at {where}: {' '.join(why.split())}"
        for impact, rule, where, why in tab.evaluate(_RUN)
        if impact in ("serious", "critical")
    ]
