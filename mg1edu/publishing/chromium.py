"""Find and start a browser, for whatever needs to see the pages as a reader does."""

import os
import shutil
from pathlib import Path
from typing import Any

from ..errors import CourseError

BROWSER_VARIABLE = "MG1EDU_CHROMIUM"
HOW_TO_GET_ONE = (
    "Install Chromium or Chrome (on Debian: apt-get install chromium), or run "
    f"`python -m playwright install chromium` with the project's Python, or set {BROWSER_VARIABLE} to its path."
)
_NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def find_chromium(playwright: Any) -> str | None:
    if BROWSER_VARIABLE in os.environ:
        return shutil.which(os.environ[BROWSER_VARIABLE])
    own = playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, _NAMES)), own if Path(own).exists() else None)


def require_chromium(playwright: Any) -> str:
    """The path of a browser. It is started once here, so that a broken one fails before a long job and not after."""
    from playwright.sync_api import Error

    if not (path := find_chromium(playwright)):
        named = os.environ.get(BROWSER_VARIABLE)
        cause = "none was found" if named is None else f"{BROWSER_VARIABLE} names {named!r}, which is not a program"
        raise CourseError(f"this needs a browser, and {cause}. {HOW_TO_GET_ONE}")
    try:
        launch(playwright, path).close()
    except Error as error:
        reason = error.message.splitlines()[0]
        raise CourseError(f"the browser {path} did not start ({reason}). {HOW_TO_GET_ONE}") from error
    return path


def launch(playwright: Any, path: str, *switches: str) -> Any:
    """A headless browser that makes no connections of its own accord."""
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-quic",
    ]
    return playwright.chromium.launch(executable_path=path, args=[*quiet, *switches])
