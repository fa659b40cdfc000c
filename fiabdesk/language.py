"""The language of the program's words, and the locale of its numbers."""

import ctypes
import gettext
import os
import sys
from collections.abc import Iterable
from functools import cache

from fiabdesk.assets import RESOURCES

LANGUAGES = {"en": "English", "fr": "Français"}
_HOME_LOCALES = {"en": "en_US", "fr": "fr_FR"}

_language = "en"
_locale = "en_US"


def choose(language: str | None, system: str | None = None) -> None:
    """Speak `language`, or the system's if None. Numbers follow the system unless it differs."""
    global _language, _locale
    system = (system or _system_locale()).replace("-", "_")
    spoken = system.partition("_")[0]
    _language = language or (spoken if spoken in LANGUAGES else "en")
    _locale = system if language in (None, spoken) else _HOME_LOCALES[_language]


def current() -> str:
    return _language


def locale_name() -> str:
    return _locale


def _(message: str) -> str:
    return _catalogue(_language).gettext(message) if message else ""


def ngettext(singular: str, plural: str, n: int) -> str:
    return _catalogue(_language).ngettext(singular, plural, n)


def N_(message: str) -> str:
    """Mark words for the catalogue; `_` translates them when they are shown."""
    return message


def listing(words: Iterable[str]) -> str:
    """Join as in “a, b and c”."""
    *first, last = words
    return _("{first} and {last}").format(first=", ".join(first), last=last) if first else last


def labelled(place: str, message: str) -> str:
    return _("{place}: {message}").format(place=place, message=message)


def quoted(text: str) -> str:
    return _("“{text}”").format(text=text if len(text) <= 60 else text[:59] + "…")


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    with (RESOURCES / "translations" / f"{language}.mo").open("rb") as compiled:
        return gettext.GNUTranslations(compiled)


def _system_locale() -> str:
    for variable in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return value.partition(".")[0].partition("@")[0]
    if sys.platform == "win32":
        name = ctypes.create_unicode_buffer(85)
        ctypes.windll.kernel32.GetUserDefaultLocaleName(name, len(name))
        return name.value
    return "en_US"
