"""One network, a triangle with a tail, in each text format."""

PAIRS = [[0, 1], [0, 2], [1, 2], [2, 3]]

SAMPLES = {
    "table": "source,target,km\n1,2,0.5\n2,3,1\n3,1,2\n3,4,7\n",
    "dimacs": "c a comment\np sp 4 5\na 1 2 1\na 2 1 1\na 2 3 1\na 3 1 1\na 3 4 1\n",
    "metis": "% a comment\n4 4\n2 3\n1 3\n1 2 4\n3\n",
    "matrix-market": """\
%%MatrixMarket matrix coordinate real symmetric
4 4 4
2 1 1.5
3 1 1
3 2 1
4 3 -2e3
""",
    "graphml": """\
<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="length"/>
<graph edgedefault="undirected">
<node id="a"/><node id="b"/><node id="c"/><node id="d"/>
<edge source="a" target="b"><data key="d0">2.5</data></edge>
<edge source="b" target="c"/><edge source="c" target="a"/><edge source="c" target="d"/>
</graph>
</graphml>
""",
    "gml": """\
Creator "a test"
graph [
  node [ id 1 label "a" graphics [ x 1.5 y 2 ] ] node [ id 2 ] node [ id 3 ] node [ id 4 ]
  edge [ source 1 target 2 ] edge [ source 2 target 3 ]
  edge [ source 3 target 1 ] edge [ source 3 target 4 ]
]
""",
    "json": """\
{"directed": false, "nodes": [{"id": "a", "x": 1, "y": 2}, {"id": "b"}, {"id": 3}, {"id": [4]}],
 "links": [{"source": "a", "target": "b", "length": 2}, {"source": "b", "target": 3},
           {"source": 3, "target": "a"}, {"source": 3, "target": [4]}]}
""",
    "geojson": """\
{"type": "FeatureCollection", "features": [
 {"type": "Feature", "properties": {"id": 1}, "geometry": {"type": "MultiLineString",
  "coordinates": [[[0, 0], [1, 0]], [[1, 0], [1, 1], [2, 2]], [[1, 1], [0, 0.5], [0, 0]]]}}]}
""",
    "matpower": """\
function mpc = sample
mpc.bus = [ 1 3; 2 1; 3 1; 4 1 ];
mpc.gen = [ 1 0 0 0 0 1 100 1 ];
mpc.branch = [
  1 2 0 0 0 0 0 0 0 0 1;  % a line
  2 3 0 0 0 0 0 0 0 0 1;
  3 1 0 0 0 0 0 0 0 0 1;
  3 4 0 135/sqrt(3) 0 0 0 0 0 0 1;
];
mpc.branch(:, BR_R) = 2;
""",
    "epanet": """\
[RESERVOIRS]
R 10
[JUNCTIONS]
A 0 ; a comment
B 0
C 0
[PIPES]
1 R A 10 10 100 0 Open
2 A B 10 10 100 Closed
3 B R 10 10 100
[PUMPS]
4 B C HEAD 1
[STATUS]
2 Open
[COORDINATES]
A 1 2
[END]
""",
}
