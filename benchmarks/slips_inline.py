"""Plant the mechanical slips in the formulas of sentences, tables, slides, hints and solutions, in this process."""

import importlib
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from .slips_everywhere import TESTS, slips_in

STILL_TRUE = {
    "| Uniform on": (1, "a batch of 0 has no members, so it changes nothing"),
    "| Geometric on": (1, "if every batch has 1 member, E[J] is still E[H] − 1"),
    "| $, $ | $ and $ |": (1, "the bound itself has probability 0"),
}
"""By some words of a line in a summary or a table: how many slips survive, and why."""


def _tests(name: str) -> Any:
    """Imported by name, since the tests carry no annotations for mypy to follow."""
    if str(TESTS) not in sys.path:
        sys.path.insert(0, str(TESTS))
    return importlib.import_module(name)


def _survivors_in(line: Any, tally: Counter[str]) -> Iterator[str]:
    """The slips that a line's checks let pass. Those in a formula that is marked as unchecked are only counted."""
    sentences, inline = _tests("mathematics.sentences"), _tests("mathematics.inline")
    refusals = sentences.NoCheck, _tests("mathematics.reader").Unreadable, _tests("mathematics.evaluate").Meaningless
    sentences.verify(line)
    for i, tex in enumerate(line.formulas):
        checked, bare = sentences.is_checked(line, i), inline.is_a_symbol(tex)
        kind = "relations" if _tests("mathematics.relations").is_a_relation(tex) else "expressions"
        tally["bare symbols" if bare else f"{kind}: {'checked' if checked else 'marked as unchecked'}"] += 1
        for changed, excerpt in slips_in(tex):
            tally["slips"] += 1
            try:
                sentences.verify(replace(line, formulas=(*line.formulas[:i], changed, *line.formulas[i + 1 :])))
            except refusals:
                tally.update(["caught", "caught by refusal"])
            except AssertionError:
                tally["caught"] += 1
            else:
                if checked or bare:
                    yield excerpt


def _plant_in_a_relation(tex: str, page: str, question: str | None, tally: Counter[str]) -> None:
    relations = _tests("mathematics.relations")
    verdict = relations.judge(tex, page, question)
    tally[f"relations: {'checked' if verdict == relations.TRUE else verdict}"] += 1
    for changed, _ in slips_in(tex):
        # A changed special case would fail for being no longer listed, which shows nothing about its truth.
        caught = verdict != relations.SPECIAL and relations.judge(changed, page, question) == relations.FALSE
        tally["slips"] += 1
        tally["caught"] += caught
        if verdict == relations.TRUE:
            tally["slips in the checked"] += 1
            tally["caught in the checked"] += caught


def _plant_on_a_slide(tex: str, page: str, tally: Counter[str]) -> None:
    relations, is_tied = _tests("mathematics.relations"), _tests("mathematics.slides").is_tied
    if _tests("mathematics.inline").is_a_symbol(tex):
        return
    tied, is_a_relation = is_tied(tex, page), relations.is_a_relation(tex)
    true = is_a_relation and relations.judge(tex, page) == relations.TRUE
    kind = "checked" if true else "only tied to the chapter" if tied else "listed as unchecked"
    tally[f"{'relations' if is_a_relation else 'expressions'}: {kind}"] += 1
    for changed, _ in slips_in(tex):
        tally["slips"] += 1
        tally["caught"] += tied and not is_tied(changed, page)


def _plant_in_the_sums(texts: tuple[str, ...], tally: Counter[str]) -> None:
    """In the first variant only, since the others have the same sums with other numbers."""
    arithmetic = _tests("keys.arithmetic")
    tally["sums in all variants"] += sum(len(arithmetic.sums_in(text)) for text in texts)
    for left, right in arithmetic.sums_in(texts[0]):
        for changed, _ in slips_in(f"{left} = {right}"):
            tally["slips"] += 1
            try:
                tally["caught"] += not arithmetic.agree(*changed.split(" = "))
            except _tests("mg1edu.answers").UnreadableAnswer:
                tally.update(["caught", "caught by refusal"])


def plant_inline() -> bool:
    """Print the share caught in each place. True if every survivor of a line's checks is known to be still true."""
    sentences, relations, shown = map(_tests, ("mathematics.sentences", "mathematics.relations", "keys.shown"))
    inline = _tests("mathematics.inline")
    tallies: defaultdict[str, Counter[str]] = defaultdict(Counter)
    explained = True
    for line in inline.LINES:
        if line.place in sentences.PLACES:
            survivors = list(_survivors_in(line, tallies[line.place]))
            known = (known for words, known in STILL_TRUE.items() if words in line.words)
            expected, reason = next(known, (0, "NOT EXPLAINED"))
            explained &= len(survivors) == expected
            if survivors or expected:
                print(f"{line.page}: {len(survivors)} of {expected} expected: {reason}", *survivors, sep="\n    ")
            continue
        for tex in line.formulas:
            if line.place == inline.SLIDE:
                _plant_on_a_slide(tex, line.page, tallies[line.place])
            elif relations.is_a_relation(tex):
                _plant_in_a_relation(tex, line.page, None, tallies[line.place])
            elif not inline.is_a_symbol(tex):
                tallies[line.place]["expressions: no slips planted, and none would be caught"] += 1
    for each in (each for source in shown.SOURCES for each in shown.shown_in(source)):
        for tex in each.relations():
            _plant_in_a_relation(tex, each.chapter, each.name, tallies[each.place])
        _plant_in_the_sums(each.texts, tallies["arithmetic"])
    for place, tally in tallies.items():
        caught, slips = tally.pop("caught"), tally.pop("slips")
        print(f"\n{place}: {caught} of {slips} slips caught ({caught / slips:.0%})")
        print(*(f"{count:8} {what}" for what, count in tally.most_common()), sep="\n")
    return explained
