"""What Python 3.10 lacks."""

import sys
from typing import TYPE_CHECKING, Any

__all__ = ["Self", "Unpack", "add_note"]

if sys.version_info >= (3, 11):
    from typing import Self, Unpack
elif TYPE_CHECKING:
    from typing_extensions import Self, Unpack
else:
    Self = Any

    class Unpack:
        def __class_getitem__(cls, item: object) -> object:
            return Any


def add_note(error: Exception, note: str) -> None:
    if sys.version_info >= (3, 11):
        error.add_note(note)
    else:
        error.args = (f"{error}\n{note}",)
