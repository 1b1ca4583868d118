"""A table of edges means the same as a text, a sheet, a Parquet file and a DataFrame."""

import csv
import io
import random
import warnings

import openpyxl
import pandas as pd
import pytest

from decrema import DecrementalGraph, InvalidInput, as_network, read
from decrema.studies import replay


@pytest.fixture(params=["text", "sheet", "parquet", "frame"])
def network_of(request, tmp_path):
    """The network of a CSV text in one of the forms. `warns` is a pattern for its one warning."""

    def read_as(text, options):
        path = tmp_path / "table"
        if request.param == "text":
            path.write_text(text, "utf-8")
        elif request.param == "sheet":
            book = openpyxl.Workbook()
            for row in csv.reader(io.StringIO(text)):
                book.active.append([int(x) if x.isdigit() else x or None for x in row])
            book.save(path)
        elif request.param == "parquet":
            pd.read_csv(io.StringIO(text)).to_parquet(path)
        else:
            return as_network(pd.read_csv(io.StringIO(text)), **options)
        return read(path, **options)

    def network_of(text, warns=None, **options):
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            if warns is None:
                return read_as(text, options)
            with pytest.warns(match=warns) as caught:
                network = read_as(text, options)
        assert len(caught) == 1
        return network

    return network_of


def ends(network):
    return " ".join(f"{network.nodes[u]}-{network.nodes[v]}" for u, v in network.edges.tolist())


def ring(header, *values):
    rows = (f"{u},{v},{value}\n" for (u, v), value in zip(["12", "23", "31"], values, strict=True))
    return f"{header}\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        *(("from,to,in_service", *words) for words in [("True", "False"), ("t", "f"), ("Y", "N")]),
        *(("from,to,In Service", *words) for words in [("VRAI", "FAUX"), ("ИСТИНА", "ЛОЖЬ")]),
        *(("from,to,BR_STATUS", *words) for words in [("1.000", "0.000"), ('"1,0"', '"0,0"')]),
        *(("from,to,status", *words) for words in [("1", "0"), ("-1", "0"), ("on", "OFF")]),
        ("from,to,Line Status", "In service", "Out of service"),
        ("from,to,status", "existing", "planned"),
        ("from,to,is_active", "yes", "no"),
        ("from,to,enabled", "1", "0"),
        ("from,to,out_of_service", "0", "1"),
        ("from,to,disabled", "", "x"),
        ("from_bus,to_bus,status", "Closed", "Open"),
        ("from_bus,to_bus,closed", "True", "False"),
        ("node1,node2,pipe_status", "CV", "Closed"),
        ("node1,node2,initial_status", "Open", "Closed"),
        ("node1,node2,initial_status", "2", "0"),
    ],
)
def test_statuses(network_of, header, yes, no):
    text = ring(header, yes, yes, no)
    assert ends(network_of(text)) == "1-2 2-3"
    assert network_of(text, status=False).num_edges == 3
    assert network_of(text, include_inactive="removed").inactive.tolist() == [False, False, True]


@pytest.mark.parametrize(
    ("column", "values", "warns", "count"),
    [
        ("status", ("open", "open", "closed"), "1 closed row counted as out", 2),
        ("status", ("closed", "closed", "open"), "1 open row counted as out", 2),
        ("in_service", ("1", "perhaps", "0"), "'perhaps'.*counts as in service", 2),
        ("in_service", ("1", "1", ""), "empty in some rows", 3),
        ("status", ("A", "A", "B"), "looks like a status", 3),
        ("status", ("1", "4", "0"), "looks like a status", 3),
        ("status", ("0", "0", "0"), "every row", 3),
        ("live", ("True", "True", "False"), 'like a status.*status="live=VALUE"', 3),
        ("mode", ("online", "offline", "offline"), "like a status", 3),
        ("up", ("1", "1", "0"), "like a status", 3),
        ("betriebsbereit", ("1", "1", "0"), "like a status", 3),
        ("state", ("IN", "OH", "ON"), None, 3),
        ("status", ("open", "open", "open"), None, 3),
        ("toll", ("False", "False", "True"), None, 3),
        ("oneway", ("True", "True", "False"), None, 3),
        ("sign", ("1", "1", "0"), None, 3),
    ],
)
def test_doubtful_statuses(network_of, column, values, warns, count):
    assert network_of(ring(f"from,to,{column}", *values), warns).num_edges == count


def test_the_caller_names_the_status(network_of):
    text = ring("from,to,mode", "A", "B", "C")
    assert ends(network_of(text, status="mode=a,c")) == "1-2 3-1"
    assert ends(network_of(ring("from,to,live", "0", "1", "0"), status="live")) == "2-3"
    for status, cause in ("mode=D", "no row has"), ("mood", "no column 'mood'"), (3, "must be"):
        with pytest.raises(InvalidInput, match=cause):
            network_of(text, status=status)


def test_a_status_far_down_is_seen(network_of):
    rows = "".join(f"{i},{i + 1},{'no' if i == 400 else 'yes'}\n" for i in range(500))
    assert network_of("from,to,active\n" + rows).num_edges == 499
    assert network_of("from,to,live\n" + rows, "like a status").num_edges == 500


KITE = [(1, 2), (2, 3), (3, 4), (4, 1), (4, 5), (5, 6)]


@pytest.mark.parametrize(
    "ids", [range(6), range(1, 7), range(20, 26), "UVWXYZ", [9, 7, 3, 8, 1, 5]]
)
@pytest.mark.parametrize(
    ("header", "warns"),
    [("LINK,A,B,km", None), ("Nr.,p,q,km", None), ("Zweig,Near bus,Far bus,km", None)],
)
def test_an_id_is_no_end(network_of, ids, header, warns):
    text = header + "\n" + "".join(f"{i},{u},{v},5\n" for i, (u, v) in zip(ids, KITE, strict=True))
    network = network_of(text, warns)
    assert ends(network) == "1-2 2-3 3-4 4-1 4-5 5-6"
    assert list(network.edge_keys) == list(ids)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Leitung,Anfang,Ende", "{i},{u},{v}"),
        ("year,p,q", "2020,{u},{v}"),
        ("colour,p,km,q", "red,{u},0.5,{v}"),
        ("Leitung,km,Anfang,Ende", "L{i},1.5,{u},{v}"),
    ],
)
def test_ends_by_their_values_alone(network_of, header, row):
    rows = "".join(row.format(i=i, u=u, v=v) + "\n" for i, (u, v) in enumerate(KITE, 1))
    network = network_of(f"{header}\n{rows}", "share their values")
    assert ends(network) == "1-2 2-3 3-4 4-1 4-5 5-6"


@pytest.mark.parametrize("seed", range(20))
def test_weights_are_never_taken_for_ends(tmp_path, seed):
    rng, path = random.Random(seed), tmp_path / "edges"
    n = rng.choice([8, 30, 300])
    tree = [(child, rng.randrange(child)) for child in range(1, n)]
    tree = [(0, leaf) for leaf in range(1, n)] if seed % 4 == 0 else tree
    rows = tree + [tuple(rng.sample(range(n), 2)) for _ in range(rng.choice([0, n]))]
    path.write_text("".join(f"{u} {v} {rng.randint(1, 9)}\n" for u, v in rows))
    with warnings.catch_warnings(action="ignore"):
        assert ends(read(path, opposite="keep")) == " ".join(f"{u}-{v}" for u, v in rows)


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        ("name,v_nom,x,y\nn,380,9.1,53.2\nm,380,9.4,51.0\ns,220,9.9,48.3\n", "may be nodes"),
        ("bus_i,type,Pd\n1,3,0\n2,1,5\n3,1,7\n4,2,0\n", "may be nodes"),
        ("id,x,y\n1,0,0\n2,0,1\n3,1,0\n4,1,1\n5,2,1\n", "may be nodes"),
        ("name,bus,p\ng1,1,5\ng2,2,5\ng3,2,7\n", "may be nodes"),
        ("Ort,Hoehe,Kreise\nUlm,478,1\nHof,500,1\nAue,350,2\n", "table of nodes"),
        ("name,bus0,bus1,bus2\nK,1,2,3\nL,2,3,\n", "'bus2' was not used"),
        ("hv_bus,mv_bus,lv_bus\n1,2,3\n2,4,5\n", "'mv_bus' was not used"),
        ("from,to,through\nAsh,Elm,Oak\nElm,Oak,Ash\n", "'through' was not used"),
        ("name,from,to\nA,1,2\nB,2,3\nTotal,3,5\n", "row of totals"),
        ("from,to,from,to\n1,2,3,4\n", "could be"),
        ("from1,to1,from2,to2\n1,2,3,4\n", "could be"),
    ],
)
def test_rows_that_may_be_more_or_less_than_an_edge(network_of, text, warns):
    network_of(text, warns, opposite="keep")


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c\n0,1,1\n1,0,0\n1,0,0\n",
        "a,b,c\n0,2,7\n2,0,0\n7,0,0\n",
        ",a,b,c\na,0,2,7\nb,2,0,0\nc,7,0,0\n",
        "n1,n2,n3,n4\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
        "1,2,3,4\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0\n",
    ],
)
def test_a_matrix_is_refused(network_of, text):
    with pytest.raises(InvalidInput, match="adjacency matrix"):
        network_of(text)


@pytest.mark.parametrize(
    ("text", "warns"),
    [
        (",p,q\n0,1,2\n1,2,3\n", None),
        ("Unnamed: 0,p,q\n0,1,2\n1,2,3\n", None),
        ("from,to,r\nint,int,p.u.\n1,2,0.1\n2,3,0.1\n", None),
        ("from,to,r\nINTEGER,INTEGER,REAL\n-,-,ohm\n1,2,0.1\n2,3,0.1\n", None),
        ("from,to,r\nKnoten,Knoten,Widerstand\n1,2,0.1\n2,3,0.1\n", "has words"),
        ("Grid of 2020,,\nfrom,to,r\n1,2,0.1\n2,3,0.1\n", None),
        ("from,to,r\n1,2,0.1\n,,\nfrom,to,r\n2,3,0.1\n", None),
        ("source,partner,r\n1,2,0.1\n2,3,0.1\n", None),
    ],
)
def test_what_stands_around_the_edges(network_of, text, warns):
    assert ends(network_of(text, warns)) == "1-2 2-3"


def test_numbers_beside_text_are_the_same_nodes(network_of):
    assert DecrementalGraph(network_of("from,to\n1,2\n2,3\n3,T1\n")).num_components == 1


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("1111", "1-2 2-3 3-4"),
        ("0000", "1-2 2-1 2-3 3-4"),
        ("1011", "1-2 2-1 2-3 3-4"),
        ("    ", "1-2 2-3 3-4"),
    ],
)
def test_gmns_says_which_links_are_arcs(network_of, flags, expected):
    rows = zip(["1,2", "2,1", "2,3", "3,4"], flags, strict=True)
    text = "".join(f"{pair},{flag.strip()}\n" for pair, flag in rows)
    assert ends(network_of("from_node_id,to_node_id,directed\n" + text)) == expected


@pytest.mark.parametrize("column", ["parallel", "num_parallel", "Circuits", "No. of circuits"])
def test_circuits(network_of, column):
    text = f"name,from,to,{column}\nA,1,2,2\nB,2,3,0.5\nC,3,4,0\nD,4,5,\n"
    plain, each = network_of(text), network_of(text, circuits=True)
    assert plain.num_edges == 4
    assert "circuits=True" in " ".join(plain.notes)
    assert (ends(each), each.edge_labels) == ("1-2 1-2 2-3 4-5", ["A", "A", "B", "D"])
    assert each.rows_of([1, 3]).tolist() == [0, 3]
    assert replay(each, ["A", "A"]).trace["num_components"].tolist() == [2, 3]
    with pytest.raises(InvalidInput, match="from 0 to 100"):
        network_of(text + "E,5,6,4000000000\n", circuits=True)


@pytest.mark.parametrize(
    ("column", "keys"),
    [
        (None, range(5)),
        ("", range(5)),
        ("", [3, 5, 8, 9, 11]),
        ("line", range(1, 6)),
        ("Branch No", [50, 40, 30, 20, 10]),
        ("pipe", "VWXYZ"),
        ("id", range(1, 6)),
    ],
)
def test_an_edge_is_known_by_its_row(network_of, column, keys):
    rows = ["a,b,1,1", "b,c,0,1", "b,d,1,1", "d,b,1,1", "d,e,1,1"]
    lines = zip([column, *keys], ["from,to,active,directed", *rows], strict=True)
    network = network_of(
        "".join(f"{key}," * (column is not None) + f"{row}\n" for key, row in lines)
    )
    for row, pair in (0, "ab"), (2, "bd"), (3, "bd"), (4, "de"):
        table = replay(network, [f"line {keys[row]}"]).table()
        assert (table["from"] + table["to"], table["edge"]) == (
            list(pair),
            [keys[row - (row == 3)]],
        )
    with pytest.raises(KeyError, match="left out 1 closed"):
        replay(network, [f"line {keys[1]}"])


def test_the_numbers_of_rows_leave_bare_numbers_to_the_nodes(tmp_path):
    (tmp_path / "net.csv").write_text("line,from,to\n1,1,2\n2,2,3\n3,3,1\n")
    assert replay(tmp_path / "net.csv", [2]).table()["node"] == [2]


def test_unused_columns_are_listed(network_of):
    assert "columns not used: 'km', 'owner'" in network_of("from,to,km,owner\n1,2,5,x1\n").notes


@pytest.mark.parametrize("header", ["tramo,desde,hasta", "route,left,right"])
@pytest.mark.parametrize("prefix", ["", "L"])
def test_unknown_names_above_ids_are_a_header(header, prefix, network_of):
    pairs = ["Ash,Elm", "Elm,Oak", "Oak,Ash", "Oak,Yew"]
    text = "\n".join([header, *(f"{prefix}{7 + 3 * i},{pair}" for i, pair in enumerate(pairs))])
    network = network_of(text, warns="since they share their values")
    assert ends(network) == "Ash-Elm Elm-Oak Oak-Ash Oak-Yew"


def test_a_constant_and_an_id_are_no_star(network_of):
    text = "kv,id,p,q\n110,7,1,2\n110,8,2,3\n110,9,3,1\n"
    assert ends(network_of(text, warns="'p' and 'q'")) == "1-2 2-3 3-1"


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [
        *((name, 0, 1) for name in ("outserv", "deleted", "exclude", "is_tie")),
        *((name, 1, 0) for name in ("valid", "avail", "käytössä")),
        ("N.O.", "", "Y"),
    ],
)
def test_a_flag_of_any_name_is_warned_of(name, yes, no, network_of):
    assert network_of(ring(f"from,to,{name}", yes, yes, no), warns="like a status").num_edges == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lon1,lat1,lon2,lat2\n0.5,0.1,1.5,1.1\n1.5,1.1,2.5,2.1\n", "lines on a map"),
        ('name,shape\na,"LINESTRING (0 0, 1 1)"\nb,"LINESTRING (1 1, 2 2)"\n', "lines on a map"),
        ("node,next\nAsh,Elm|Oak\nElm,Ash\nOak,Ash\n", "list of neighbours"),
    ],
)
def test_places_and_lists_are_no_ends(text, cause, network_of):
    with pytest.raises(InvalidInput, match=cause):
        network_of(text)


def test_a_third_bus_that_no_other_row_has(network_of):
    network_of("hv_bus,mv_bus,lv_bus\n1,2,3\n", warns="'mv_bus' was not used")


def test_units_over_only_some_columns(network_of):
    text = "from,to,r\n,,ohm/km\n1,2,0.5\n2,3,0.5\n"
    assert ends(network_of(text, warns="left out ', , ohm/km'")) == "1-2 2-3"


@pytest.mark.parametrize("text", ["id,from,to,km\na,1,2,5\nTotal,,,5\n", "from,to\n1,2\nSum\n"])
def test_a_row_of_totals_without_ends(text, network_of):
    network = network_of(text)
    assert ends(network) == "1-2"
    assert any("last row of totals" in note for note in network.notes)
