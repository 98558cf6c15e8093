"""Ask axe-core what is wrong with a page."""

from axe_playwright_python.base import AXE_SCRIPT

# For each word, axe would parse the colour of every box behind it again. A page has only a few dozen colours.
_REMEMBER_COLOURS = """() => {
    const { prototype } = axe.commons.color.Color, parse = prototype.parseString, known = new Map();
    prototype.parseString = function (text) {
        if (known.has(text)) return Object.assign(this, known.get(text));
        const { r, g, b, alpha } = parse.call(this, text);
        known.set(text, { r, g, b, alpha });
        return this;
    };
}"""
_RUN = """async (within) => {
    // Only an experimental rule wants the stylesheets preloaded, and axe asks for imported ones at the wrong address.
    const options = { resultTypes: ["violations"], preload: { assets: ["media"] } };
    const { violations } = await axe.run(within ?? document, options);
    return violations.flatMap(({ id, impact, nodes }) =>
        nodes.map((node) => [node.impact ?? impact, id, node.target.join(" "), node.failureSummary]));
}"""


def serious_faults(tab, within=None):
    """A line for each element with a serious or critical fault, on the page as it now is or `within` a selector."""
    if not tab.evaluate("'axe' in window"):
        tab.evaluate(AXE_SCRIPT)
        tab.evaluate(_REMEMBER_COLOURS)
    return [
        f"{rule} at {where}: {' '.join(why.split())}"
        for impact, rule, where, why in tab.evaluate(_RUN, within)
        if impact in ("serious", "critical")
    ]
