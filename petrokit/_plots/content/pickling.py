"""Lets a plot that an earlier release pickled open, though its classes have gained fields since."""

from typing import Any, TypeVar

import attrs

Class = TypeVar("Class", bound=type)


def with_new_fields_at_their_defaults(cls: Class) -> Class:
    """Decorates an attrs class. Unpickling does not call `__init__`, so it would leave new fields unset."""
    restore = cls.__setstate__  # type: ignore[attr-defined]
    defaults = {
        field.name: field.default for field in attrs.fields(cls) if field.default is not attrs.NOTHING
    }

    def restore_with_defaults(self: Any, state: dict[str, Any]) -> None:
        restore(self, defaults | state)

    cls.__setstate__ = restore_with_defaults  # type: ignore[attr-defined]
    return cls
