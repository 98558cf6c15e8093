"""Ask axe-core what is wrong with a page."""

from axe_playwright_python.base import AXE_SCRIPT

_PREPARE = """() => {
    axe.configure({ noHtml: true }); // a fault is reported by its selector
    // For each word, axe would parse the colour of every box behind it again. A page has only a few dozen colours.
    const { prototype } = axe.commons.color.Color, parse = prototype.parseString, known = new Map();
    prototype.parseString = function (text) {
        if (known.has(text)) return Object.assign(this, known.get(text));
        const { r, g, b, alpha } = parse.call(this, text);
        known.set(text, { r, g, b, alpha });
        return this;
    };
}"""
_RUN = r"""async (within) => {
    // Two thirds of a chapter's elements are the strokes of its formulas and figures, and each costs axe time.
    // No rule applies to a stroke, so a drawing that holds nothing else is shown to axe as an empty box.
    const MORE_THAN_STROKES = / (role|tabindex|lang|aria-\w+)=|<(?!\/|mjx-|(g|path|use|defs|clipPath|rect)\b)/;
    const drawings = [...document.querySelectorAll("mjx-math, .mg-figure svg")];
    const boxes = new Set(drawings.filter((box) => !box.textContent.trim() && !MORE_THAN_STROKES.test(box.innerHTML)));
    for (const box of boxes) Object.defineProperty(box, "childNodes", { value: [], configurable: true });
    const outside = (node) => (boxes.has(node.parentNode) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_ACCEPT);
    document.createTreeWalker = (root, show, filter) =>
        Document.prototype.createTreeWalker.call(document, root, show, filter ?? outside);

    // Only an experimental rule wants the stylesheets preloaded, and axe asks for imported ones at the wrong address.
    const options = { resultTypes: ["violations"], preload: { assets: ["media"] } };
    const { violations } = await axe.run(within ?? document, options);
    for (const box of boxes) delete box.childNodes;
    delete document.createTreeWalker;
    return violations.flatMap(({ id, impact, nodes }) =>
        nodes.map((node) => [node.impact ?? impact, id, node.target.join(" "), node.failureSummary]));
}"""


def serious_faults(tab, within=None):
    """A line for each element with a serious or critical fault, on the page as it now is or `within` a selector."""
    if not tab.evaluate("'axe' in window"):
        tab.evaluate(AXE_SCRIPT)
        tab.evaluate(_PREPARE)
    return [
        f"{rule} at {where}: {' '.join(why.split())}"
        for impact, rule, where, why in tab.evaluate(_RUN, within)
        if impact in ("serious", "critical")
    ]
