"""A bounded store of immutable cases, indexed by key."""

from collections.abc import Hashable, ItemsView
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)
Case = TypeVar("Case")


class CaseBase(Generic[Key, Case]):
    """When it is full, a new case displaces the one that has gone longest without being renewed."""

    def __init__(self, capacity: int) -> None:
        if capacity < 1:
            raise ValueError(f"a case base must hold at least one case, not {capacity}")
        self.capacity = capacity
        self._cases: dict[Key, Case] = {}

    def __len__(self) -> int:
        return len(self._cases)

    def __deepcopy__(self, memo: object) -> "CaseBase[Key, Case]":
        twin: CaseBase[Key, Case] = CaseBase(self.capacity)
        twin._cases = self._cases.copy()
        return twin

    def get(self, key: Key) -> Case | None:
        return self._cases.get(key)

    def put(self, key: Key, case: Case) -> None:
        self._cases.pop(key, None)
        self._cases[key] = case
        if len(self._cases) > self.capacity:
            del self._cases[next(iter(self._cases))]

    def items(self) -> ItemsView[Key, Case]:
        """The stalest first."""
        return self._cases.items()
