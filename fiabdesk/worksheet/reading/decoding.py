"""From the bytes of a text file to its text."""

import codecs
import io
import re

from fiabdesk.language import _
from fiabdesk.refusal import Refusal

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows-1252",
    "mac-roman": "Mac Roman",
    "cp850": "DOS 850",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, with plain line ends, and the encoding that gave it."""
    for candidate in [encoding] if encoding else _candidates(content):
        try:
            text = content.decode(candidate)
        except UnicodeError:
            if candidate != "utf-8" or not _is_nearly_utf8(content):
                continue
            text = content.decode(candidate, "replace")
        text = text.lstrip("\ufeff").rstrip("\0\x1a")
        if "\0" not in text and not _CONTROLS.search(text, 0, 10_000):
            return io.IncrementalNewlineDecoder(None, True).decode(text, final=True), candidate
    if encoding:
        message = _("The file is not text in {encoding}. Choose another encoding.")
        raise Refusal(message.format(encoding=ENCODINGS.get(encoding, encoding)), "encoding")
    raise Refusal(
        _(
            "The file is neither text nor a workbook that FiabDesk knows. Save it as CSV or xlsx "
            "from the program that made it."
        )
    )


def _is_nearly_utf8(content: bytes) -> bool:
    """Accents that decode well are no accident, so a few stray bytes do not outvote them."""
    head = content[:200_000].decode("utf-8", "replace")
    strays, plain = head.count("\ufffd"), len(head.encode("ascii", "ignore"))
    return 0 < strays < len(head) - plain - strays


def _candidates(content: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return [encoding]
    head = content[:2000]
    if head.count(0) > len(head) / 3:  # UTF-16 without its mark: every other byte is zero
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252", "mac-roman"]
