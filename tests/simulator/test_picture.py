from copy import deepcopy
from typing import NamedTuple

from hypothesis import given
from hypothesis import strategies as st

from rallypoint.simulator.picture import Ledger, Picture


class Boat(NamedTuple):
    name: str
    harbour: str | None

    @property
    def filed_under(self):
        return self.harbour


HARBOURS = ["north", "south"]
boats = st.builds(Boat, st.sampled_from(["Ada", "Bea", "Cy"]), st.sampled_from([*HARBOURS, None]))


@given(st.lists(st.tuples(boats, st.booleans(), st.booleans(), st.integers(0, 3)), max_size=12))
def test_filing_and_summaries_agree_with_the_newest_word_that_has_come(moves):
    field, seen = Ledger(), Ledger()
    post = Ledger(field.index)
    word = []
    for time, (boat, is_reported, is_seen, lag) in enumerate(moves):
        entry = field.write(boat, time, time)
        if is_reported:
            post.write(boat, time, time)
        if is_seen:
            seen[Boat][boat.name] = entry
        word.append((time, boat, is_reported, is_seen))
        newest = {b.name: b for at, b, told, saw in word if saw or (told and at <= time - lag)}
        picture = Picture(post, time - lag, seen)
        Picture(post).summary(Boat, tuple)  # Someone better informed has asked first.
        assert picture.summary(Boat, tuple) == tuple(sorted(newest.values()))
        for harbour in HARBOURS:
            assert picture.filed(Boat, harbour) == sorted(b for b in newest.values() if b.harbour == harbour)


def test_those_who_are_up_to_date_share_one_summary():
    ledger = Ledger()
    ledger.write(Boat("Ada", "north"), 0, 0.0)
    assert Picture(ledger, 1.0).summary(Boat, set) is Picture(ledger, 2.0).summary(Boat, set)


def test_copied_ledgers_share_an_index_with_each_other_and_not_with_the_originals():
    field = Ledger()
    twin_field, twin_post = deepcopy((field, Ledger(field.index)))
    twin_field.write(Boat("Ada", "north"), 0, 0.0)
    assert twin_post.index == {(Boat, "north"): ("Ada",)}
    assert field.index == {}
