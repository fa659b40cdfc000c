"""The choices that hold from one run to the next."""

from typing import NamedTuple

from PySide6.QtCore import QSettings


class Preferences(NamedTuple):
    language: str = "system"
    theme: str = "system"

    @classmethod
    def load(cls) -> "Preferences":
        settings = QSettings()
        return cls(
            *(str(settings.value(name, usual)) for name, usual in cls._field_defaults.items())
        )

    @staticmethod
    def store(name: str, value: str) -> None:
        QSettings().setValue(name, value)
