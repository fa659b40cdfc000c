"""Where the examples, icons and translations are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent

# A wheel carries the folder inside the package; a checkout keeps it beside.
RESOURCES = (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent) / "resources"
MANUAL = (_PACKAGE if (_PACKAGE / "docs").is_dir() else _PACKAGE.parent) / "docs"
