import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rallypoint.scenarios.editing.rewriting import rewritten
from rallypoint.scenarios.file.documents import read_yaml

TEXT = """\
# Our drill.
Title:   'Mill  # 1'   # as on the poster
minutes:
sites:
    # The hospital first.
    Site 01: &usual {at: [0, 0], hospital: YES}  # by the gate
    site_02:
        <<: *usual
        at: [5,   # east
             6]
    site_03: *usual

# No signal.
dead_zones:
- at: site_01   # the cellar
  radius: 20
- corners:
  - [0, 0]
  - [0, 9]
description: |
  Two lines,
  # and no comment.
# The end."""


def edited(change):
    data = read_yaml(TEXT).data
    data["sites"] = {name: dict(site) for name, site in data["sites"].items()}
    change(data)
    text = rewritten(TEXT, data)
    assert read_yaml(text).data == data
    return text


def test_only_the_changed_value_is_rewritten():
    text = edited(lambda data: data["dead_zones"][0].update(radius="35"))
    assert text == TEXT.replace("radius: 20", "radius: 35") + "\n"
    assert edited(lambda data: data.update(minutes="45")) == TEXT.replace("minutes:", "minutes: 45") + "\n"


def test_the_next_sections_comment_outlives_the_entry_before_it():
    assert (
        edited(lambda data: data["sites"].pop("site_03")) == TEXT.replace("    site_03: *usual\n", "") + "\n"
    )


def test_a_new_entry_follows_the_authors_indentation():
    text = edited(lambda data: data["sites"].update(site_04={"at": "Mill"}))
    assert "*usual\n    site_04: {at: Mill}\n\n# No signal." in text


def test_a_change_to_an_anchor_leaves_its_aliases_as_they_were():
    text = edited(lambda data: data["sites"]["site_01"].pop("hospital"))
    assert "site_03: {at: [0, 0], hospital: YES}" in text
    assert re.findall("#.*", text) == re.findall("#.*", TEXT)


@pytest.mark.parametrize(
    "words", ["null", "~", "", "a: b", "x # y", "- a", "tab\there", "é😀\u2028", "[", "*a"]
)
def test_any_words_come_back_as_they_were_typed(words):
    assert "# as on the poster" in edited(lambda data: data.update(title=words))


def test_a_file_in_one_pair_of_braces_keeps_its_comments():
    assert rewritten("{a: 1, # one\n b: 2}", {"a": "1"}) == "# one\na: 1\n"


VALUES = st.recursive(
    st.none() | st.text("ab1 :#-'\n", max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["at", "b"]), inner),
    max_leaves=4,
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 9), min_size=1, max_size=4), VALUES, st.booleans())
def test_any_edit_reads_back_and_leaves_the_other_lines_alone(steps, value, deletes):
    def change(holder):
        for step in steps:
            keys = list(holder) if isinstance(holder, dict) else range(len(holder))
            parent, key = holder, keys[step % len(keys)]
            if not isinstance(holder := holder[key], dict | list):
                break
        parent.pop(key) if deletes else parent.__setitem__(key, value)

    text = edited(change)
    assert all(comment in text for comment in ("# Our drill.\n", "\n\n# No signal.\n", "\n# The end.\n"))
