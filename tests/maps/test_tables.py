import csv
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rallypoint.maps import tables
from rallypoint.maps.files import InputError
from rallypoint.maps.tables import BadRows, Column, Table, read_mapping, read_table, write_table

COLUMNS = [Column("stop", ("station",)), Column("km", ("distance",)), Column("riders", required=False)]
CLEAN = "stop,km,riders\nCafé,1.5,1200\nMill,12.25,\n"


def stop(row):
    return row.text("stop"), row.real("km", least=0), row.whole("riders", default=0)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", "\t").replace("é", "e\u0301").encode("utf-8-sig"),
        "STATION;Distance (km);Riders\nCafé;1,5;1.200\nMill;12,25\n".encode(),
        "sep=:\nstop:km:riders\nCafé:1.5:1 200\nMill:12.25:\n".encode(),
        'Stops, by distance,,\n\nstop,km,riders,,\n,,\n "Café" , 1.5 ,"1,200"\n\nMill,"12,25",\n'.encode(),
        "Stop\nriders;km;note;stop\n1200;1.5;a, b, c, d;Café\nriders;km;note;stop\n;12.25;;Mill".encode(),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, content):
    (tmp_path / "stops.csv").write_bytes(content)
    assert read_table(tmp_path / "stops.csv", COLUMNS).convert(stop) == [
        ("Café", 1.5, 1200),
        ("Mill", 12.25, 0),
    ]


def test_every_bad_row_is_listed_with_the_number_that_a_spreadsheet_shows():
    text = 'Title\nstop,km\nA,far\n\n"Two\nlines",1\n,2\nB,1,5\n"C,3\nD,-1\n"E",4\n'
    table = Table(text, COLUMNS, file="stops.csv")
    with pytest.raises(BadRows) as caught:
        table.convert(stop)
    assert [(row.number, row.line) for row in caught.value.rows] == [(3, 3), (6, 7), (7, 8), (8, 9), (9, 10)]
    assert "row 3: km should be a number from 0, not 'far'\n  row 6 (line 7): stop is empty" in str(
        caught.value
    )
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert table.sift(stop)[0] == [("Two\nlines", 1, 0), ("E", 4, 0)]
    assert table.preamble == ("Title",)


@pytest.mark.parametrize(
    ("text", "km"),
    [
        ("stop,km\nA,1.234", 1.234),
        ("stop;km\nA;1,234", 1.234),
        ("stop;km\nA;1.234\nB;2,5", 1234),
        ("stop;km\nA;1.234\nB;2.5", 1.234),
        ('stop,km\nA,"1,234"\nB,2.5', 1234),
        ("stop;km\nA;1.234,5", 1234.5),
    ],
)
def test_other_numbers_show_what_a_mark_before_three_digits_means(text, km):
    assert Table(text, COLUMNS).convert(stop)[0][1] == km


def test_a_number_that_could_be_two_is_refused_unless_its_limits_decide():
    table = Table("stop\tkm\nA\t1,234", COLUMNS)
    with pytest.raises(InputError, match=r"could be 1\.234 or 1234: write it as 1,2340 or as 1234"):
        table.convert(stop)
    assert table.convert(lambda row: row.real("km", most=90)) == [1.234]


def test_a_user_maps_the_headings_that_are_not_recognised():
    text = "Halt,stop,Länge\nA,no,2\n"
    with pytest.raises(InputError, match=r"1: no column is headed 'km'.*'Länge'.*--column km=HEADING"):
        Table(text, COLUMNS)
    assert Table(text, COLUMNS, read_mapping(["KM=länge", "stop = Halt"])).convert(stop) == [("A", 2, 0)]
    with pytest.raises(InputError, match="no column 'miles' to map"):
        Table(text, COLUMNS, {"miles": "Länge"})


def test_twin_headings_empty_files_and_endless_ones_are_refused(monkeypatch):
    monkeypatch.setattr(tables, "MOST_ROWS", 5)
    for text, cause in ("stop,km,KM\n", "could both be km"), ("\n \n", "empty"), (CLEAN * 3, "5 lines"):
        with pytest.raises(InputError, match=cause):
            Table(text, COLUMNS)


def test_written_text_is_never_a_formula_and_reads_back_as_it_was(tmp_path):
    names = ["=1+1", "@here", "-x", "'=quoted", 'a "b",\nc', "-5"]
    write_table(tmp_path / "out.csv", ["stop", "km", "riders"], [[name, 2.0, None] for name in names])
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as stream:
        written = [row[0] for row in csv.reader(stream)]
    assert written[1:] == ["'=1+1", "'@here", "'-x", "''=quoted", 'a "b",\nc', "-5"]
    assert read_table(tmp_path / "out.csv", COLUMNS).convert(stop) == [(name, 2, 0) for name in names]


@given(st.text('a1,;."\n \t', max_size=60))
def test_every_row_is_either_read_or_listed(body):
    table = Table("stop,km\n" + body, COLUMNS)
    good, bad = table.sift(stop)
    assert len(good) + len(bad) == len(table)
    if '"' not in body:
        assert len(table) == sum(bool(line.strip(", \t")) for line in body.split("\n"))
