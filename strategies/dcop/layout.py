"""Many short vectors of several lengths in one flat array, so that numpy can work on all at once."""

import numpy as np

from rallypoint.strategies.dcop.problem import Floats, Ints


class Layout:
    """Vectors of one length are the columns of one band, since numpy is quick only along long rows."""

    def __init__(self, sizes: Ints) -> None:
        self.sizes = sizes
        self.cells = int(sizes.sum())
        self.owner = np.empty(self.cells, np.intp)
        """For each cell, its vector."""
        self.place = np.empty(self.cells, np.intp)
        """For each cell, its place in its vector."""
        self._first, self._stride = np.empty_like(sizes), np.empty_like(sizes)
        self._bands: dict[int, tuple[slice, Ints | slice]] = {}
        start = 0
        for size in np.unique(sizes).tolist():
            members = np.flatnonzero(sizes == size)
            cells = slice(start, start + size * len(members))
            self._bands[size] = cells, members if len(members) < len(sizes) else slice(None)
            self._first[members], self._stride[members] = start + np.arange(len(members)), len(members)
            self.owner[cells] = np.tile(members, size)
            self.place[cells] = np.repeat(np.arange(size), len(members))
            start = cells.stop
        self._twos = list(self._bands) == [2]
        """Whether every vector has two cells, which is common and has short cuts."""

    def cell(self, places: Ints | int, vectors: Ints | slice | int = slice(None)) -> Ints:
        return np.asarray(self._first[vectors] + places * self._stride[vectors])

    def locate(self, first: int, count: int) -> tuple[slice, int, slice]:
        """Of consecutive vectors of one length: their band's cells, that length, and their columns."""
        size = self.sizes.item(first)
        cells = self._bands[size][0]
        column = self._first.item(first) - cells.start
        return cells, size, slice(column, column + count)

    def vector(self, flat: Floats, number: int) -> Floats:
        first, stride = self._first.item(number), self._stride.item(number)
        return flat[first : first + stride * self.sizes.item(number) : stride]

    def max(self, flat: Floats) -> Floats:
        if self._twos:
            return np.maximum(flat[: self.cells // 2], flat[self.cells // 2 :])
        most = np.empty(len(self.sizes))
        for size, (cells, members) in self._bands.items():
            most[members] = np.maximum.reduce(flat[cells].reshape(size, -1))
        return most

    def argmax(self, flat: Floats) -> Ints:
        if self._twos:
            return (flat[self.cells // 2 :] > flat[: self.cells // 2]).astype(np.intp)
        places = np.empty(len(self.sizes), np.intp)
        for size, (cells, members) in self._bands.items():
            places[members] = flat[cells].reshape(size, -1).argmax(0)
        return places

    def levelled(self, flat: Floats) -> Floats:
        """Each vector less its maximum."""
        return flat - self.max(flat)[self.owner]


def sums(groups: Ints, weights: Floats, count: int) -> Floats:
    return np.bincount(groups, weights, count).astype(np.float64, copy=False)


def spans(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Ranges laid end to end: for each number in them, which range it is from, and the number."""
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) + (starts - np.cumsum(counts) + counts)[which]
