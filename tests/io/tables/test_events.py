"""Rows of events: what they name, what happens to it and when; from a file and line by line."""

import io
import warnings
from datetime import UTC, datetime

import pandas as pd
import pytest

from decrema import DecremaError, DecremaWarning, Network
from decrema.io._tables.events import EventReader
from decrema.io._tables.names import Names

EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 1)]
NUMBERED = Network(range(1, 5), EDGES)
NAMED = Network(["Ash", "Elm", "Oak", "Yew"], EDGES, [f"LINK-{i}" for i in range(10, 15)])
MODEL = Network(
    range(1, 5), EDGES, [("line", 0), ("line", 1), ("trafo3w", 0), ("trafo3w", 0), ("trafo", 0)]
)


@pytest.fixture(params=["file", "stream"])
def events(request, tmp_path):
    def events(network, text, warns=None):
        reader = EventReader(Names(network), None, "line")
        (tmp_path / "events.txt").write_text(text)
        with warnings.catch_warnings(record=True, action="always") as caught:
            if request.param == "file":
                found = reader.read_events(tmp_path / "events.txt")
            else:
                found = [event for line in text.splitlines() for event in reader.feed(line)]
        assert [warns in str(each.message) for each in caught if warns] == [True] * bool(warns)
        assert len(caught) == bool(warns), caught[0].message
        return found

    return events


def told(events):
    """Such as "fail e0|4 @5"."""
    return ", ".join(
        f"{action} {'en'[outage.is_node]}{'|'.join(map(str, outage.choices))}"
        + (f" @{time:g}" if time is not None else "")
        for _, outage, action, time in events
    )


@pytest.mark.parametrize(
    ("network", "text", "expected"),
    [
        (NAMED, "time,edge,action\n0,LINK-11,fail\n5,LINK-11,repair\n", "fail e1 @0, repair e1 @5"),
        (NAMED, "0,LINK-11,trip\n5.5,LINK-11,Restored\n", "fail e1 @0, repair e1 @5.5"),
        (NAMED, "1 Ash Elm down\n2 Ash Elm up\n", "fail e0|4 @1, repair e0|4 @2"),
        (NAMED, "fail Oak\nrepair node Oak\n", "fail n2, repair n2"),
        (NAMED, "LINK-10,closed\nLINK-10,open,by hand\n", "closed e0, open e0"),
        (NAMED, "Hour;Element;What\n1,5;Oak;out\n2;Oak;in\n", "fail n2 @1.5, repair n2 @2"),
        (
            NAMED,
            "t,type,pipe\n08:30,burst,LINK-12\n9:00,fix,LINK-12\n",
            "fail e2 @8.5, repair e2 @9",
        ),
        (NAMED, "pipe,status\nLINK-12,0\nLINK-12,1\n", "fail e2, repair e2"),
        (NAMED, "day,hour,pipe,action\n2,3,LINK-12,\n", "fail e2 @51"),
        (
            NAMED,
            "Ash Elm\nOak Yew dug up, twice\nElm Oak on Monday\n",
            "fail e0|4, fail e2, fail e1",
        ),
        (NAMED, "id,from,to\nLINK-14,Ash,Elm\n", "fail e4"),
        (NAMED, "pipe\nLINK-10\npipe\nLINK-11\n", "fail e0, fail e1"),
        (NAMED, "Failures\n\npipe,cause\nLINK-10,ice\n", "fail e0"),
        (NUMBERED, "2,3,fail\n2,3,repair\n", "fail e1, repair e1"),
        (NUMBERED, "10,2,3,fail\n20,2,3,repair\n", "fail e1 @10, repair e1 @20"),
        (NUMBERED, "7,edge 1,fail\n8,node 2,fail\n", "fail e1 @7, fail n1 @8"),
        (NUMBERED, "from,to,edge\n1,2,4\n", "fail e4"),
        (MODEL, "line 1\nTransformer 0\nline,0\n", "fail e1, fail e4, fail e0"),
        (MODEL, "time,trafo\n1,0\n", "fail e4 @1"),
        (MODEL, "element,index\nline,0\ntrafo,0\nbus,2\n", "fail e0, fail e4, fail n1"),
        (Network(range(3), EDGES[:2], [1, "switch_1"]), "switch 1\nbranch 1\n", "fail e1, fail e0"),
        (MODEL, "trafo3w 0\n", "fail e2, fail e3"),
    ],
)
def test_forms(events, network, text, expected):
    assert told(events(network, text)) == expected


@pytest.mark.parametrize(
    ("network", "text", "warns", "expected"),
    [
        (
            NAMED,
            "pipe,action\nLINK-10,paint\nLINK-11,paint\n",
            "no known action",
            "fail e0, fail e1",
        ),
        (NAMED, "pipe,cause\nLINK-10,repair\n", "as a remark", "fail e0"),
        (NAMED, "Ash Elm awaiting repair\n", "as a remark", "fail e0|4"),
        (NAMED, "pipe,in_service\nLINK-10,True\n", "was not used", "fail e0"),
        (NAMED, "time,pipe\nsoon,LINK-10\n", "no number and no date", "fail e0"),
        (NAMED, "time,pipe\n1,LINK-10\n2021-03-04,LINK-11\n", "same kind", "fail e0 @1, fail e1"),
        (NAMED, "pipe,from,to\nLINK-10,Oak,Yew\n", "'LINK-10' is the edge", "fail e2"),
        (NAMED, "id,from,to\nLINK-10,Oak,Yew\n", "'LINK-10' is the edge", "fail e2"),
        (NAMED, "pipe,from,to\nLINK-99,Ash,Elm\n", "'LINK-99' names no edge", "fail e0|4"),
        (NAMED, "pipe,also\nLINK-10,LINK-11\n", "'LINK-11' names an edge too", "fail e0"),
        (NAMED, "pipe 1,pipe 2,time\nLINK-10,LINK-11,\n", "'LINK-11' names an edge too", "fail e0"),
        (NAMED, "from,to,from,to\nAsh,Elm,Oak,Yew\n", "names an edge too", "fail e0|4"),
        (NUMBERED, "from,to\n2,3,3,4\n", "'3, 4' names an edge too", "fail e1"),
        (NUMBERED, "2,3,3,4\n", "'3, 4' names an edge too", "fail e1"),
        (NAMED, "Oaks,failure\nElm\n", "is like 'Oak'", "fail n1"),
    ],
)
def test_what_could_change_the_answer_gets_a_warning(events, network, text, warns, expected):
    assert told(events(network, text, warns)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "pipe\nLINK-111\nLINK-12\n",
        "LINK-111\nLINK-12\n",
        "link 111\nLINK-12\n",
        "pipe,cause\nLINK-111,failure\nLINK-12,ice\n",
        "LINK-111,failure\nLINK-12,ice\n",
        "time,pipe\n5,LINK-111\n6,LINK-12\n",
        "node\nStation111\nOak\n",
    ],
)
def test_a_mistyped_first_row_is_no_header(events, text):
    with pytest.raises(DecremaError, match=r"there is no .*111"):
        events(NAMED, text)


def test_an_element_of_one_table_does_not_stand_in_for_another(events):
    with pytest.raises(DecremaError, match="no edge 'trafo 1'"):
        events(MODEL, "trafo 1\n")


@pytest.mark.parametrize(
    "field",
    [
        *("2021-03-24 18:30", "2021-03-24T18:30:00", "2021/3/24 18:30", "24.03.2021 18:30"),
        *("24/03/2021 18:30", "3/24/21 6:30 PM", "24 Mar 2021 18:30", '"March 24, 2021 18:30"'),
    ],
)
@pytest.mark.parametrize("header", ["time,pipe\n", ""])
def test_dates(events, header, field):
    [event] = events(NAMED, f"{header}{field},LINK-10\n")
    assert event.time == datetime(2021, 3, 24, 18, 30)


def test_dates_in_parts_with_zones_and_in_doubt(events):
    def times(text, warns=None):
        return [event.time for event in events(NAMED, text, warns)]

    assert times("date,time,node\n2021-03-24,18:30,Ash\n") == [datetime(2021, 3, 24, 18, 30)]
    assert times("time,node\n2021-03-24T18:00+01:00,Ash\n") == [
        datetime(2021, 3, 24, 17, tzinfo=UTC)
    ]
    assert times("date,node\n3/24/2021,Ash\n4/1/2021,Elm\n")[1] == datetime(2021, 4, 1)
    assert times("date,node\n4/1/2021,Elm\n", "day first") == [datetime(2021, 1, 4)]


def test_a_dataframe_is_read_as_its_file():
    text = "time,from,to,action\n2021-03-24,2,3,fail\n2021-03-25,2,3,repair\n"
    frame = pd.read_csv(io.StringIO(text), parse_dates=["time"])
    for table in frame, frame.set_index("time"):
        found = EventReader(Names(NUMBERED), None, "row").read_events(table)
        assert [(e.outage.choices, e.action, e.time.day) for e in found] == [
            ([1], "fail", 24),
            ([1], "repair", 25),
        ]
    with pytest.raises(DecremaError, match="DataFrame, row 1: there is no node '9'"):
        EventReader(Names(NUMBERED), None, "row").read_events(pd.DataFrame([(1, 2), (9, 3)]))


def test_a_title_that_is_like_a_name_gets_a_warning(tmp_path):
    (tmp_path / "f.csv").write_text("Oaks\nnode\nElm\n")
    with pytest.warns(DecremaWarning, match="'Oaks' as a title"):
        EventReader(Names(NAMED), None, "line").read_events(tmp_path / "f.csv")


@pytest.mark.parametrize(
    "text", ["date,pipe\n45123.5,LINK-11\n", "Date,Time,pipe\n45123,0.5,LINK-11\n"]
)
def test_dates_that_a_spreadsheet_left_as_numbers(text, events):
    assert [event.time for event in events(NAMED, text)] == [datetime(2023, 7, 16, 12)]
    assert told(events(NAMED, "time,pipe\n45123.5,LINK-11\n")) == "fail e1 @45123.5"


def test_a_number_a_label_and_an_action_among_numbered_edges():
    reader = EventReader(Names(Network(range(1, 5), EDGES, range(1, 6))), "edges", "line")
    assert (
        told(reader.read_events([(1, 2, "fail"), (4, 2, "repair")])) == "fail e1 @1, repair e1 @4"
    )


def test_a_time_before_an_edge_that_goes_by_its_row():
    rows = [(1, "edge 4", "fail"), (2, "edge 4", "repair")]
    found = EventReader(Names(Network(range(4), EDGES)), None, "line").read_events(rows)
    assert told(found) == "fail e4 @1, repair e4 @2"
