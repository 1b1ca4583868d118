"""Tables: as people save them, with labels that keep their identity, and as they go wrong."""

import csv
import io
import random

import pytest

from decrema import DecremaWarning, InvalidInput, read

NUMBERS = [(1, 2), (2, 3), (3, 4)]
NAMES = [("Ash", "Elm"), ("Elm", "Oak"), ("Oak", "Yew")]


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 4",
        "  1   2\n2\t3\n\n3 4 # note\n% more\n",
        "1 2\t7\n2 3\t7\n3 4\t7\n",
        "1 2 0,5\n2 3 0,5\n3 4 1,5\n",
        "1;2;0,5\n2;3;0,5\n3;4;1,5\n",
        "1|2\n2|3\n3|4\n",
        "1 2 {'a': 1, 'b': 2}\n2 3 {}\n3 4 {'a': 1}\n",
        "source,target\n1.0,2.0\n2,3.00\n3,4\n",
        "From;To\n1,0;2,0\n2,0;3,0\n3,0;4,0\n",
        "1.000000000000000000e+00 2.000000000000000000e+00\n2e+00 3\n3 4\n",
        "Left,Right\n1,2\n2,3\n3,4\n",
        "My road network\n1 2\n2 3\n3 4\n",
        "Roads\n\nLeft,Right,km\n1,2,5\n2,3,5\n3,4,5\n",
        "Roads,,\n,,\nLeft,Right,km\n1,2,5\n2,3,5\n3,4,5\n,,\n",
        "Lines from Oslo to Bergen\n1 2\n2 3\n3 4\n",
        "Lines from Oslo to Bergen\nfrom to\n1 2\n2 3\n3 4\n",
        "Exported by,Operations\nRows,3\n\nsource,target\n1,2\n2,3\n3,4\n",
        ",a,b\n0,1,2\n1,2,3\n2,3,4\n",
        ",,1,2\n,,2,3\n,,3,4\n",
        "sep=;\nkm;to;from\n9;2;1\n9;3;2\n9;4;3\n",
        "from,to,length\n-,-,(m)\n1,2,5\n2,3,5\n3,4,5\n",
        "from,to\n1,2\nfrom,to\n2,3\n\ufefffrom,to\n3,4\n",
        "# id to from\n7 2 1\n8 3 2\n9 4 3\n",
        "#source,target\n1,2\n2,3\n# a, b\n3,4\n",
        "name,bus0,bus1\nL1,1,2\nL2,2,3\nL3,3,4\n",
        "from_lat,to_lat,from_bus,to_bus\n9,9,1,2\n9,9,2,3\n9,9,3,4\n",
        "id#v_id_1#v_id_2#wkt\n7#1#2#L(1 2,3 4)\n8#2#3#L(1 2,3 4)\n9#3#4#L(1 2,3 4)\n",
        'u,v,remark\n1,2,"two\nlines"\n2,3,5" pipe\n3,4,"say ""hi"", ok"\n',
    ],
)
def test_numbered_nodes(pairs, text):
    assert pairs(text) == NUMBERS


@pytest.mark.parametrize(
    "text",
    [
        "Ash Elm\nElm Oak\nOak Yew\n",
        " Ash , Elm \nElm,\xa0Oak\nOak\0,Yew\n",
        '"Ash" "Elm"\n"Elm" "Oak"\n"Oak" "Yew"\n',
        'SOURCE ; Target\n"Ash"; "Elm"\n"Elm";" Oak"\nOak;Yew\n',
        "Tree,Neighbour,km\nAsh,Elm,1\nElm,Oak,2\nOak,Yew,\n",
        "Trees of the park\nAsh,Elm\nElm,Oak\nOak,Yew\n",
        "Ends,,Size\nOrigin,Destination,km\nAsh,Elm,1\nElm,Oak,2\nOak,Yew,3\n",
        "u,v\nAsh,Elm\nElm,Oak\nOak,Yew\n",
        "Node 1,Node 2\nAsh,Elm\nElm,Oak\nOak,Yew\n",
        "Ash,Elm,a;b\nElm,Oak,c;d\nOak,Yew,e;f\n",
    ],
)
def test_named_nodes(pairs, text):
    assert pairs(text) == NAMES


@pytest.mark.parametrize(
    "names",
    [
        *("source target", "from to", "u v", "origin destination", "from_bus to_bus"),
        *("node1 node2", "FromNodeId ToNodeId", "fbus tbus", "F_BUS T_BUS", "src dst"),
        *("start_node_name end_node_name", "node_a node_b", "bus_from bus_to", "hv_bus lv_bus"),
    ],
)
def test_usual_names_in_any_order(pairs, names):
    first, second = names.split()
    assert pairs(f"weight,{second},{first}\n9,2,1\n9,3,2\n9,4,3\n") == NUMBERS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("007,7\n7,NA\nNA,null\n", [("007", "7"), ("7", "NA"), ("NA", "null")]),
        ("from,to\n1.0,1.1\n1.10,1\n", [("1.0", "1.1"), ("1.10", "1")]),
        ("from,to\nA,12.0\n12,1e5\n", [("A", "12"), ("12", "1e5")]),
        ("from,to\n-1,0\n0,1e+05\n", [(-1, 0), (0, 100_000)]),
        (f"{10**30} {2**63}\n{2**63} {2**53 + 1}.0\n", [(10**30, 2**63), (2**63, 2**53 + 1)]),
        (f"5 {10**17}\n5 3\n", [(5, 10**17), (5, 3)]),
        ("u v\nv w\n", [("u", "v"), ("v", "w")]),
        ("t u\nu v\n", [("t", "u"), ("u", "v")]),
        ("a,b\nfrom,to\nb,from\n", [("a", "b"), ("from", "to"), ("b", "from")]),
        ("line,bus1,bus2\nL,bus1,bus2\n", [("bus1", "bus2")]),
        ("a,b,kind\n1,2,a\n2,3,b\n", [(1, 2), (2, 3)]),
        ("hub a 1\nhub b 2\n", [("hub", "a"), ("hub", "b")]),
        ("a,b\nc,d\n", [("a", "b"), ("c", "d")]),
        ("node1,node2\nnode2,node3\n", [("node1", "node2"), ("node2", "node3")]),
        ("source,target\nsource,a\na,target\n", [("source", "a"), ("a", "target")]),
        ("from,to\n#1,#2\n#2,a\n", [("#1", "#2"), ("#2", "a")]),
        ("from,to\nCafe\u0301,A B\nA\xa0B,Caf\xe9\n", [("Caf\xe9", "A B")]),
        ("Ash, J;Elm, K\nElm, K;Oak\n", [("Ash, J", "Elm, K"), ("Elm, K", "Oak")]),
        ('"A,1","B,2"\n"B,2","C,3"\n', [("A,1", "B,2"), ("B,2", "C,3")]),
        ("Old Ash, Elm\nElm, New Oak\n", [("Old Ash", "Elm"), ("Elm", "New Oak")]),
        ("Bus 1\tBus 2\nBus 2\tBus 3\n", [("Bus 1", "Bus 2"), ("Bus 2", "Bus 3")]),
        ("A,B\nB,1\n1,2\n2,3\n", [("A", "B"), ("B", "1"), ("1", "2"), ("2", "3")]),
        ("A,B\nB,C\n1,2\n2,3\n3,4\n", [("A", "B"), ("B", "C"), *map(tuple, ["12", "23", "34"])]),
    ],
)
def test_labels_keep_their_identity(pairs, text, expected):
    assert pairs(text) == expected


def test_order_of_nodes(load):
    assert load("3 1\n2 3\n").nodes == range(1, 4)
    assert load("30 1\n2 30\n").nodes == [1, 2, 30]
    assert load("z 5\na z\n").nodes == ["z", "5", "a"]


@pytest.mark.parametrize("seed", range(3))
def test_what_the_csv_module_writes(pairs, seed):
    rng = random.Random(seed)
    for _ in range(40):
        labels = [f"n{''.join(rng.choices(',;| #é%x' + chr(34), k=3))}{i}" for i in range(6)]
        rows = [tuple(sorted(rng.sample(labels, 2))) for _ in range(rng.randint(1, 9))]
        text = io.StringIO()
        quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        writer = csv.writer(text, delimiter=rng.choice(",;\t|"), quoting=quoting)
        writer.writerows([("from", "to"), *rows])
        assert pairs(text.getvalue()) == rows


def test_options(pairs, load):
    text = "Title\nkm,Left,Right\n9,1,2\n9,2,3\n9,3,4\n"
    assert pairs(text, columns=["left", "RIGHT"]) == pairs(text, columns=(1, 2)) == NUMBERS
    assert pairs("1::2\n2::3\n3::4\n", delimiter="::") == NUMBERS
    assert pairs("1\t\t2\n2\t\t3\n3\t\t4\n", delimiter=" ") == NUMBERS
    assert pairs("0 1\n1 2\n2 3\n3 4\n", header=True) == NUMBERS
    assert pairs("from to\nto x\n", header=False) == [("from", "to"), ("to", "x")]
    assert "'Left' and 'Right'" in " ".join(load(text, columns=(1, 2)).notes)


@pytest.mark.parametrize(
    ("above", "count"),
    [("# Directed graph: x.txt\n", 2), ("% asym unweighted\n", 2), ("# Undirected graph\n", 3)],
)
def test_comments_say_whether_it_is_directed(load, above, count):
    warns = "opposite=" if count == 3 else None
    assert load(above + "1 2\n2 1\n2 3\n", warns=warns).num_edges == count


def test_opposite_arcs(pairs):
    assert pairs("1 2\n2 1\n3 3\n1 2\n2 1\n") == [(1, 2), (3, 3), (1, 2)]
    assert pairs("1 2\n2 1\n", opposite="keep") == [(1, 2), (2, 1)]
    assert pairs("u,v,length\n1,2,5\n2,1,5.0\n2,3,5\n3,2,6\n") == [(1, 2), (2, 3), (3, 2)]
    mixed = "Source,Target,Type\n1,2,Directed\n2,1,Directed\n2,3,Undirected\n3,2,Directed\n"
    assert pairs(mixed) == [(1, 2), (2, 3), (3, 2)]


def test_konect_bipartite_sides_stay_apart(pairs):
    assert pairs("% bip unweighted\n1 1\n1 2\n2 1\n") == [("L1", "R1"), ("L1", "R2"), ("L2", "R1")]


def test_edge_labels_follow_their_rows(load):
    text = "name,from_bus,to_bus,in_service\nA,1,2,True\nB,2,3,False\nC,3,4,True\n"
    assert load(text).edge_labels == ["A", "C"]
    assert load(text).nodes == range(1, 5)
    assert load(text, include_inactive=True).edge_labels == ["A", "B", "C"]


CHAIN = "".join(f"{i},{i + 1}\n" for i in range(1, 30))


@pytest.mark.parametrize(
    ("text", "warns", "count"),
    [
        ("Person,Friend\nAnn,Bo\n", "line 1: .*header=True", 2),
        ("node1,node2\nnode3,node4\n", "line 1: .*header=True", 2),
        ("from,to\nAsh,Elm\nELM,Oak\n", "line 3: 'ELM' and 'Elm'", 2),
        ("from,to\nash,elm\nelm.,oak\n", "line 3: 'elm.' and 'elm'", 2),
        ("from,to\nA1,B\n\uff211,C\n", "line 3: .* and 'A1'", 2),
        ('from,to\n"a\nb",c\n"A\nb",c\n', "line 4: .*letter case", 2),
        ('from,to\n2,"1,300"\n1300,5\n', "line 2: '1,300' .*thousands", 2),
        ("from;to\n2;1.300\n1.300;12.000\n", "line 2: '1.300' .*thousands", 2),
        (CHAIN + "30,1 300\n", "line 30: '1 300' .*thousands", 30),
        ("from,to\n#1,2\n2,3\n", "line 2: .*comment", 2),
        ("from,to\n", "no rows", 0),
        ("start end\nstart mid\nmid end\n", "line 1: .*header=True", 3),
        ("A,B\n" + CHAIN * 9 + "30,A\n", "line 1: 'A' is text", 263),
        ("A,B\n\n" + CHAIN * 9 + "30,A\n", "line 1: 'A' is text", 263),
        ("from,to,source,target\n1,2,3,4\n", "columns=", 1),
        ("id,x,y\n1,5,6\n2,6,7\n", r"columns=\(1, 2\)", 2),
        ("".join(f"{i} {i * 7 % 31} {i * 5 % 31}\n" for i in range(2, 24)), "number the rows", 22),
        ("# Nodes: 9 Edges: 7\n1 2\n2 3\n", "line 1: .*cut short", 2),
        ("from,to,km\n1,2,5\n2,3,5\n3,4", "line 4: .*cut short", 3),
        ("1 2\n2 3 0.5\n", "line 2: .*3 cells", 2),
        (CHAIN + "n/a,4\n", "line 30: 'n/a' is text", 30),
        ("from,to\n1,2\nTotal,2\n", "line 3: .*totals", 2),
        ("31,29\n" + CHAIN, "line 1: .*numbers of nodes and edges", 30),
        ('from,to,x\n1,2,"\n2,3,"\n3,4,\n', "line 2: .*stray", 2),
    ],
)
def test_doubts(load, text, warns, count):
    assert load(text, warns=warns).num_edges == count


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("1 2\n3\n4 5\n", 2, "lacks an end"),
        ("3\n1 2\n4 5\n", 1, "lacks an end"),
        ("a\na,b\nb,c\n", 1, "lacks an end"),
        ("a,b\nb,c\n,d\n", 3, "lacks an end"),
        ("a,b\nb,c\nc,\xa0\n", 3, "lacks an end"),
        ("1\t2\t5\n2\t\t5\n", 2, "lacks an end"),
        ("id,from,to,km\nP,1,2,5\nQ,,,5\n", 3, "is empty in 'Q,,,5'"),
        ("1\n2\n3\n", 1, "delimiter="),
        ('from,to,x\n1,2,"a\nb"\n3,\n', 4, "lacks an end"),
        ('from,to\n1,2\n"3,4\n5,6\n', 3, "never closed"),
        ('from,to\n"a,b"c,d\n', 2, "closing quote"),
        ("from,to\nAsh,Elm\nOak, Old,Yew\n", 3, "shifted"),
        ("from to\n1 5 6\n2 6 7\n", 2, "shifted"),
        ("Ash Elm\nElm Old Oak\n", 2, "labels hold the delimiter"),
        ("1 2 3 4\n2 3\n3 4 5\n", 2, "adjacency lists"),
        ("0,1,1\n1,0,0\n1,0,0\n", 1, "adjacency matrix"),
        (",A,B\nA,0,5\nB,5,0\n", 2, "adjacency matrix"),
        ("e 1 2\ne 2 3\ne 3 4\ne 4 5\n", 1, "DIMACS"),
        ("1 -- 2\n3 -- 4\n", 1, "between its ends"),
        ("A pp B\nB pd C\n", 1, "between its ends"),
        ("1 pp 2\n2 pp 3\n", 1, "between its ends"),
        ("(1, 2)\n(2, 3)\n", 1, "bracketed"),
        ("1 -121.9 41.9\n2 -121.8 41.7\n", 1, "coordinates"),
        ("source,weight\na,1\n", 1, "columns="),
        ("from,to\n1,2\n#N/A,3\n", 3, "spreadsheet's error"),
        ("from,to\n1,2\n3,#SPILL!\n", 3, "spreadsheet's error"),
        ("from,to\n1,1.23457E+11\n", 2, "rounded"),
        ("from;to\n1;999\n999;1.000\n", 3, "1 or 1000"),
        ("# only a comment\n", 1, "no rows"),
    ],
)
def test_refuses(refused, text, line, cause):
    refused(text, line, cause)


def test_refuses_columns_that_are_not_there(refused):
    refused("a,b\n1,2\n", 1, "no column 'c' among 'a', 'b'", columns=("a", "c"))
    refused("a,b\n1,2\n", 1, "same column", columns=("a", 0))
    refused("a,a,b\n1,2,3\n", 1, "two columns", columns=("a", "b"))
    refused("1,2\n", 1, "column 5 is empty", columns=(0, 5))


@pytest.mark.parametrize(
    "option",
    [
        *({"columns": columns} for columns in ("ab", [0], [0, 1, 2], [-1, 0], [0.5, 1], 3)),
        *({"delimiter": delimiter} for delimiter in ("", '"', "\n", 9, "\ud800")),
        {"header": "yes"},
        {"opposite": "both"},
        {"format": "dot"},
        {"encoding": 8},
    ],
)
def test_refuses_bad_options(load, option):
    with pytest.raises(InvalidInput, match=f"{next(iter(option))} must be"):
        load("1 2\n", **option)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("from,to,shape\n1,2,'L(1 0,2 1)'\n2,3,'say \"hi\", it''s'\n", [(1, 2), (2, 3)]),
        ("'from';'to'\n'A;1';B\nB;\"'t Zand\"\n", [("A;1", "B"), ("B", "'t Zand")]),
        ("'Old Ash' Elm\nElm 'New Oak'\n", [("Old Ash", "Elm"), ("Elm", "New Oak")]),
        (
            "from,to\n's-Heer,'t Zand\n't Zand,L'Isle\n",
            [("'s-Heer", "'t Zand"), ("'t Zand", "L'Isle")],
        ),
    ],
)
def test_single_quotes(pairs, text, expected):
    assert pairs(text) == expected


@pytest.mark.parametrize(
    "row", ["D {u} {v}", "Bus {u} Bus {v} {{}}", "e{i},{u},{v}", "{i} {u} {v} 0.5"]
)
def test_ends_by_their_values_without_a_header(pairs, row):
    edges = [(1, 2), (2, 3), (3, 4), (4, 1), (4, 5)]
    text = "".join(row.format(i=i, u=u, v=v) + "\n" for i, (u, v) in enumerate(edges, 1))
    assert pairs(text, warns="share their values") == edges


@pytest.mark.parametrize(
    "text", ["H;J;K\nW;X;Z\nW;Y;Z\n", "Ash Elm Oak\nElm Oak Yew\n", "1 2 4\n2 1 3\n3 2 4\n4 3 1\n"]
)
def test_adjacency_lists_of_one_length(write, text):
    with pytest.warns(DecremaWarning, match="adjacency lists"):
        read(write(text), opposite="keep")


def test_what_r_writes_has_no_name_for_the_row_numbers(pairs):
    assert pairs('"from" "to"\n"1" 5 6\n"2" 6 7\n') == [(5, 6), (6, 7)]


def test_the_header_of_a_second_table_is_warned_of(load):
    load("from,to\n1,2\n2,3\n\nnode,zone\n1,5\n2,7\n", warns="line 5: 'node' is text")


def test_adjacency_lists_of_numbers_are_warned_of(load):
    load("1 2 3\n2 4 1\n3 1 4\n4 3 2\n", warns="adjacency lists", opposite="keep")


def test_what_psql_prints(pairs):
    assert pairs("from | to\n-----+----\n1 | 2\n2 | 3\n(2 rows)\n\n") == [(1, 2), (2, 3)]


def test_one_table_of_a_pypsa_network_gets_a_warning(load):
    load("name,bus0,bus1,s_nom\nL1,a,b,90\n", warns=r"whole model, or columns=\('bus0', 'bus1'\)")
    load("name,bus0,bus1,p_nom\nL1,a,b,90\n", warns="only the links of a PyPSA network")
    assert load("name,bus0,bus1,s_nom,p_nom\nL1,a,b,90,\nK1,b,c,,50\n").num_edges == 2
