package instance_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/bdmst/bdmst/model/instance"
)

func feature(properties, kind, coordinates string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":"%s","coordinates":%s}}`, properties, kind, coordinates)
}

func line(properties, coordinates string) string {
	return feature(properties, "LineString", coordinates)
}

func blank(properties string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":null}`, properties)
}

// collection has the first feature on line 2.
func collection(features ...string) string {
	return "{\"type\":\"FeatureCollection\",\"features\":[\n" + strings.Join(features, ",\n") + "]}"
}

// Three sites, a degree apart along the equator and then a meridian.
var siteA, siteB, siteC = feature(`"name":"a","ref":7`, "Point", "[0,0]"), feature(`"name":"b","ref":8`, "Point", "[1,0,99]"), feature(`"name":"c","ref":9`, "Point", "[1,1]")

func withSites(features ...string) string {
	return collection(append([]string{siteA, siteB, siteC}, features...)...)
}

const (
	ab, bc, abc = "[[0,0],[1,0]]", "[[1,1],[1,0]]", "[[0,0],[1,0],[1,1]]"
	degree      = "111.19508"
	placemarks  = `<Placemark><name>a</name><Point><coordinates>0,0,5</coordinates></Point></Placemark>
<Folder><name>more</name><Placemark><name>b</name><Point><coordinates> 1, 0 </coordinates></Point></Placemark></Folder>`
)

func kml(content string) string { return "<kml><Document>" + content + "</Document></kml>" }

var maps = []reading{
	{name: "points", file: collection(siteA, siteB), graph: "a-b:" + degree},
	{name: "sequence", file: "\x1e" + siteA + "\n\x1e" + siteB, graph: "a-b:" + degree},
	{name: "chosen label", file: collection(siteA, siteB), options: options{LabelColumn: "REF"}, graph: "7-8:" + degree},
	{name: "unknown label", file: collection(siteA), options: options{LabelColumn: "code"}, says: says(`"ref"`)},
	{name: "bare geometry", file: `{"type":"MultiPoint","coordinates":[[0,0],[1,0]]}`, graph: "1-2:" + degree},
	{name: "short position", file: collection(siteA, feature("", "Point", "[1]")), says: says("line 3", "feature 2", "[1]")},
	{name: "null in a position", file: collection(siteA, feature("", "Point", "[1,null]")), says: says("line 3")},
	{name: "site with no place", file: collection(siteA, blank(`"name":"x"`), siteB), graph: "a-b:" + degree, warnings: 1, says: says("line 3", `"x"`, "no geometry")},
	{name: "latitude first", file: collection(siteA, feature("", "Point", "[37,-122]")), says: says("line 3", "longitude comes first")},
	{name: "projected", file: `{"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::25832"}},` + collection(siteA, siteB)[1:], graph: "a-b:1"},
	{name: "projected in silence", file: `{"type":"MultiPoint","coordinates":[[5e5,6e6],[500003,6000004]]}`, graph: "1-2:5", warnings: 1},
	{name: "an empty polygon", file: collection(siteA, siteB, feature("", "Polygon", "[[]]")), graph: "a-b:" + degree, warnings: 1, says: says("line 4")},
	{name: "no geometry at all", file: collection(feature("", "Polygon", "[]")), says: says("no points, lines or polygons")},

	{name: "ends by position", file: withSites(line(`"cost":1.5`, ab), line(`"cost":"2"`, bc)), graph: path, says: says("position")},
	{name: "ends by name", file: withSites(line(`"from":"a","to":"b","cost":1.5`, ab), `{"type":"Feature","properties":{"from":"b","to":"c","cost":2},"geometry":null}`), graph: path},
	{name: "ends by another property", file: withSites(line(`"bus0":7,"bus1":8`, ab)), graph: "a-b:" + degree + " c", warnings: 1, says: says(`"c"`, "--lines streets")},
	{name: "ends both ways", file: withSites(line(`"from":"a","to":"b","cost":1.5`, ab), line(`"cost":2`, bc)), graph: path},
	{name: "unknown name", file: withSites(line(`"from":"a","to":"bb"`, ab)), says: says("line 5", `"bb"`, "did you mean")},
	{name: "repeated name", file: withSites(feature(`"name":"b"`, "Point", "[5,5]"), line(`"from":"a","to":"b"`, ab)), says: says("several sites")},
	{name: "names of no site", file: collection(siteA, siteB, line(`"start":"May","end":"June"`, ab)), graph: "a-b:" + degree, warnings: 1},
	{name: "drawn elsewhere", file: withSites(line(`"from":"a","to":"b","cost":1`, bc)), graph: "a-b:1 c", warnings: 2, says: says("drawn to another place")},
	{name: "drawn by hand", file: collection(siteA, siteB, line(`"cost":1`, "[[0.001,0],[1,0]]")), graph: "a-b:1", warnings: 1, says: says("111 m", `"a"`)},
	{name: "end at no site", file: withSites(line("", bc), line("", "[[0,0],[0.7,0]]")), says: says("line 6", `"a"`, "--lines streets")},
	{name: "end between two sites", file: withSites(feature(`"name":"d"`, "Point", "[0.001,0.001]"), line("", "[[0.001,0],[1,0]]"), line("", bc)), says: says("not the only site")},
	{name: "through a site", file: withSites(line(`"cost":1`, abc)), graph: "a-b:0.5 b-c:0.5", says: says("as streets")},
	{name: "named link through a site", file: withSites(line(`"from":"a","to":"c","cost":1`, abc)), graph: "a-c:1 b", warnings: 2, says: says("runs through")},
	{name: "length of the route", file: collection(siteA, siteC, line("", abc)), graph: "a-c:222.39016"},
	{name: "length, though there is a cost", file: collection(siteA, siteC, line(`"cost":1`, abc)), options: options{Weight: "geometry"}, graph: "a-c:222.39016"},
	{name: "unused number", file: collection(siteA, siteB, line(`"fid":1,"euros":5`, ab)), graph: "a-b:" + degree, warnings: 1, says: says(`their "euros";`)},
	{name: "missing weight", file: withSites(line(`"cost":1`, ab), line("", bc)), says: says("line 6", `"cost"`)},
	{name: "lines that join up", file: collection(siteA, siteC, feature("", "MultiLineString", "["+bc+","+ab+"]")), graph: "a-c:222.39016"},
	{name: "network in one multi-line", file: withSites(feature(`"cost":6`, "MultiLineString", "["+ab+","+bc+",[[1,0],[2,0]]]")), graph: "a-b:2 b-c:2", warnings: 1},
	{name: "lines alone", file: collection(line(`"cost":3`, ab), line(`"cost":4`, bc)), graph: "1-2:3 2-3:4"},
	{name: "lines alone that nearly meet", file: collection(line(`"cost":3`, ab), line(`"cost":4`, "[[1,1],[1,0.001]]")), graph: "1-2:3 3-4:4", warnings: 2, says: says("--snap", "2 pieces", "111 m")},
	{name: "named lines alone", file: collection(line(`"u":"b","v":"a"`, ab), line(`"u":"b","v":"c"`, bc)), options: options{Weight: "coordinates"}, graph: "a-b:" + degree + " b-c:" + degree},

	{name: "kml", file: kml(placemarks), graph: "a-b:" + degree},
	{name: "kml with data", graph: "a-b:4", file: kml(placemarks + `<Placemark><ExtendedData><Data name="cost"><value>4</value></Data></ExtendedData>
<MultiGeometry><LineString><coordinates>0,0 1,0</coordinates></LineString></MultiGeometry></Placemark>`)},
	{name: "kml with decimal commas", file: kml("<Placemark><Point><coordinates>1,5,60,5</coordinates></Point></Placemark>"), says: says("decimal points")},
	{name: "kml cut short", file: "<kml><Document>" + placemarks, says: says("line 2")},
	{name: "kml elsewhere", file: kml(placemarks + "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>"), says: says(`"more.kml"`)},

	{name: "wkt", file: "WKT,name\nPOINT (0.5 60),a\npoint z(1.5  60 7),b", graph: parallel, warnings: 1, says: says("--coordinates plane")},
	{name: "wkt with its system", file: "name;shape\na;\"SRID=4326;POINT(0 60)\"\nb;\"SRID=4326;POINT(1 60)\"", graph: parallel},
	{name: "wkt alone", file: "MULTIPOINT (1000 0, 1003 0)\nPOINT (1000 4)", graph: numbered},
	{name: "wkt beside coordinates", file: "name,lat,lon,geometry\na,60,0,POINT (9 9)\nb,60,1,POINT (9 8)", graph: parallel},
	{name: "wkt lines", file: "geom;cost\nLINESTRING (0 0, 900 0);1,5\nLINESTRING (900 0, 0 900);1.234", graph: "1-2:1.5 2-3:1234"},
	{name: "wkt sites and lines", file: "WKT,name,from,to\nPOINT (0 0),a,,\nPOINT (0 900),b,,\n\"LINESTRING (0 0,1200 0,0 900)\",,a,b", graph: "a-b:2700"},
	{name: "wkt with a fault", file: "WKT,name\nPOINT (0 0),a\nPOINT (1),b", says: says("line 3", "POINT (1)")},
	{name: "wkt that is only drawing", file: "from,to,cost,WKT\na,b,1.5,\"LINESTRING (0 0,1 1)\"\nb,c,2,\"LINESTRING (1 1,2\"", graph: path, warnings: 1},
}

func TestMaps(t *testing.T) {
	check(t, maps)
	link := func(name string) string { return "<NetworkLink><Link><href>" + name + "</href></Link></NetworkLink>" }
	check(t, []reading{{name: "kmz in a code page", file: zipped("doc.kml", kml("<name>caf\xe9</name>"+placemarks)), graph: "a-b:" + degree, says: says("--encoding"), warnings: 1}})
	check(t, []reading{{name: "kmz", file: zipped("doc.kml", kml(link("in/a.kml")), "in/a.kml", kml(placemarks+link("../doc.kml"))), graph: "a-b:" + degree}})
}

func TestAMapKeepsTheCheapestRouteAndTheProperties(t *testing.T) {
	in := must(instance.Read(strings.NewReader(collection(siteA, siteC, line(`"cost":2`, "[[0,0],[1,1]]"), line(`"cost":1`, abc))), options{}))
	if got := fmt.Sprint(in.Route(1, 0)); got != "[[{0 0} {1 0} {1 1}]]" {
		t.Errorf("the route is %s", got)
	}
	table := must(instance.Read(strings.NewReader("name,lat,lon,zip,people,note\na,0,0,007,12,\nb,1,1,,,"), options{}))
	for in, want := range map[*instance.Instance]string{in: `name="a" ref=7 `, table: `name="a" zip="007" people=12 note=null `} {
		got := ""
		for name, value := range in.Properties(0) {
			got += fmt.Sprintf("%s=%s ", name, value)
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
