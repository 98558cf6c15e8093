"""What a notebook's cells showed when the student ran them. It is untrusted: anyone can edit the file."""

import json
import re
from dataclasses import dataclass, field
from typing import Any

from ..answers.plain_values import DEEPEST, plain
from ..homework.portable.receipts import FORMAT, LONGEST, MARK, Receipt

MOST_RECEIPTS = 2000
MOST_RECEIPT_TEXT = 10 * LONGEST
"""Both limits are for a whole notebook."""

_RECEIPT = re.compile(rf"{MARK}(\{{.*)")
_READ_AS = re.compile(r"^Read as (.{1,200})\.$", re.M)
_RAISED = re.compile(r" raised (\w{1,40})")


@dataclass
class Output:
    """One cell's saved output. `refusal` says why a receipt in it was not read.

    `readings` are the answers that `hw.answer` echoed as "Read as …", which is all that a notebook of format 1 saves.
    `errors` are the kinds of error that the student saw.
    """

    receipts: list[Receipt] = field(default_factory=list)
    refusal: str = ""
    readings: list[str] = field(default_factory=list)
    errors: set[str] = field(default_factory=set)


def read_outputs(cells: list[dict[str, Any]]) -> dict[int, Output]:
    """The output of each cell that has any, by the cell's number."""
    outputs: dict[int, Output] = {}
    count = size = 0
    for number, cell in enumerate(cells, start=1):
        if not isinstance(saved := cell.get("outputs"), list) or not saved:
            continue
        saved = [each for each in saved if isinstance(each, dict)]
        text = "\n".join(map(_plain_text, saved)).replace("\r", "")
        errors = {name for each in saved if isinstance(name := each.get("ename"), str)} | set(_RAISED.findall(text))
        outputs[number] = output = Output(readings=_READ_AS.findall(text)[-5:], errors=errors)
        for found in _RECEIPT.finditer(text):
            try:
                if len(found[1]) > LONGEST:
                    raise ValueError(f"it is longer than {LONGEST:,} characters")
                count, size = count + 1, size + len(found[1])
                if count > MOST_RECEIPTS or size > MOST_RECEIPT_TEXT:
                    raise ValueError("the notebook holds too many")
                output.receipts.append(read_receipt(found[1]))
            except ValueError as error:
                output.receipts, output.refusal = [], str(error)
                break
    return outputs


def _plain_text(output: dict[str, Any]) -> str:
    data = output.get("data")
    text = data.get("text/plain") if isinstance(data, dict) else output.get("text")
    pieces = text if isinstance(text, list) else [text]
    return "".join(piece for piece in pieces if isinstance(piece, str))


def read_receipt(text: str) -> Receipt:
    """Raises a ValueError that says what is wrong with it."""
    try:
        record = json.loads(text, parse_int=float)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    except ValueError:
        raise ValueError("it is damaged") from None
    match record:
        case {"format": float(version)} if version > FORMAT:
            raise ValueError(f"it has format {version:g}, and this mg1edu reads up to {FORMAT}")
        case {"value": value} if _is_deeper_than(value, DEEPEST + 2):
            raise ValueError("it is nested too deeply")
        case {
            "release": str(release),
            "student": str(student),
            "part": str(part),
            "value": value,
            "error": str(error),
            "cell": str(cell),
            "behind": list(behind),
        } if all(isinstance(each, str) for each in behind):
            texts = [each[:250].encode("utf-8", "replace").decode() for each in (release, student, part, error)]
            return Receipt(texts[0], texts[1], texts[2], plain(value), texts[3], cell, behind)
    raise ValueError("it is damaged")


def _is_deeper_than(value: Any, levels: int) -> bool:
    if not isinstance(value, list | dict):
        return False
    items = value.values() if isinstance(value, dict) else value
    return levels == 0 or any(_is_deeper_than(item, levels - 1) for item in items)
