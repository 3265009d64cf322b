package instance_test

import "testing"

const (
	// These are 1° apart along a meridian, in the south and the west.
	southWest = "a-b:" + degree
	town      = "name,lat,lon\na,52.5,13.5\nb,52.5,13.51\nc,52.51,13.5\n"
	townEdges = "a-b:0.67691276 a-c:1.1119508 b-c:1.3017455"
)

func described(description string) string {
	return kml(placemarks + "<Placemark><description><![CDATA[" + description + "]]></description><LineString><coordinates>0,0 1,0</coordinates></LineString></Placemark>")
}

var places = []reading{
	{name: "degrees, minutes and seconds", file: "name,lat,lon\na,\"0°30'00\"\"S\",\"70°15'W\"\nb,N 0 30 0,-70:15:00", graph: southWest},
	{name: "hemisphere letters", file: "site;stop_lat;stop_lon\na;0,5S;70W\nb;0,5 N;70W", graph: southWest},
	{name: "letters under x and y", file: "name,x,y\na,70W,0.5S\nb,70W,0.5N", graph: southWest},
	{name: "letter of the other axis", file: "name,lat,lon\na,70W,1N\nb,2N,70W", says: says("line 2", "swapped")},
	{name: "too many minutes", file: "name,lat,lon\na,5°75'N,1E\nb,2N,7E", says: says("line 2")},
	{name: "a column for each part", file: "name,lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\na,-0,30,0,7,0,1\nb,0,29,60,7,0,1", graph: southWest},
	{name: "hemispheres by heading", file: "name,lat,lon,hemisphere\na,0.5,70,S\nb,0.5,70,north", graph: southWest},
	{name: "hemispheres by place", file: "name,lat,p,lon,q\na,0.5,S,70,W\nb,0.5,N,70,W", graph: southWest},
	{name: "hemisphere against the sign", file: "name,lat,lon,NS\na,-0.5,70,N\nb,0.5,70,N", says: says("line 2", "hemisphere")},
	{name: "facing", file: "name,lon,lat,facing\na,70,1,S\nb,70,2,N", graph: southWest, warnings: 1, says: says(`"facing"`)},
	{name: "one cell", file: "name,Lat/Lon\na,\"60, 0\"\nb,\"(60,1.0)\"", graph: parallel},
	{name: "one cell, longitude first", file: "name;lon,lat\na;0.0 60\nb;1.0 60", graph: parallel},
	{name: "one cell in no stated order", file: "name;GPS\na;60.0, 0\nb;60.0, 1", graph: parallel, warnings: 1, says: says("for the latitude")},
	{name: "one cell with letters", file: "name;location\na;0°0'E 60°0'N\nb;60N 1E", graph: parallel},
	{name: "run-together headings", file: "name,xlong,ylat\na,0,60\nb,1,60", graph: parallel},
	{name: "exponents in WKT", file: "name,WKT\na,POINT (1e3 0)\nb,POINT (1.003E+3 4)", graph: "a-b:5"},
	{name: "another system in degrees", file: `{"crs":{"properties":{"name":"EPSG:5340"}},"type":"MultiPoint","coordinates":[[0.5,60],[1.5,60]]}`, graph: "1-2:55.597011", warnings: 1},

	{name: "null island", file: town + "d,0,0", says: says(`"d" on line 5`, "--coordinates degrees")},
	{name: "null island in metres", file: "x,y\n5e5,6e6\n500003,6e6\n5e5,6000004\n0,0", says: says("line 5", "--coordinates plane")},
	{name: "swapped", file: "name,lat,lon\na,52.5,13.5\nb,52.5,13.51\nc,13.5,52.51", graph: townEdges, warnings: 1, says: says("swapped", `"c" on line 4`)},
	{name: "zones", file: "name,easting,northing,zone\na,833978.556,0,36N\nb,277404.560,0,37N", graph: "a-b:111.19508", warnings: 1, says: says("several zones")},
	{name: "zones with no hemisphere", file: "name,easting,northing,utm_zone\na,833978,0,36\nb,277404,0,37", says: says("36N or 36S")},
	{name: "districts", file: "name,easting,northing,zone\na,500000,0,1\nb,500003,4,2", graph: "a-b:5", warnings: 1, says: says(`"zone"`)},
	{name: "unknown systems", file: "name,x,y,epsg\na,500000,0,2263\nb,500003,4,2264", says: says("line 2", "2263")},

	{name: "coordinates of both ends", file: "from,to,from_lat,from_lon,to_lat,to_lon\na,b,60,0,60,1", graph: parallel},
	{name: "both ends and no names", file: "x1,y1,x2,y2\n0,0,300,400\n300,400,300,0", graph: "1-2:500 2-3:400"},
	{name: "both ends and a cost", file: "from,to,lat1,lon1,lat2,lon2,cost\na,b,60,0,60,1,7", graph: "a-b:7"},
	{name: "both ends and a capacity", file: "Tx Site,Rx Site,txlat,txlon,rxlat,rxlon,mbps\na,b,60,0,60,1,7", graph: parallel, warnings: 1, says: says(`"mbps"`)},

	{name: "constant is no label", file: "site_id,city,x,y\na,Ayr,0,0\nb,Ayr,3,4", graph: "a-b:5"},
	{name: "truth is no label", file: "x,y,power\n0,0,True\n3,4,False", graph: "1-2:5"},
	{name: "measurement is no label", file: "height,x,y\n12,0,0\n15,3,4", graph: "1-2:5"},
	{name: "few names", file: "name,id,x,y\nDepot,7,0,0\n,8,3,4", graph: "2-Depot:5", warnings: 1},
	{name: "operator is no label", file: collection(feature(`"operator_name":"x","Standort":"a"`, "Point", "[0,0]"), feature(`"operator_name":"x","Standort":"b"`, "Point", "[1,0]")), graph: "a-b:" + degree},

	{name: "table in a description", file: described("<table><tr><th colspan=2>Duct</th></tr><tr><td><table><tr><td>FID</td><td>0</td></tr>\n<tr><th>cost:</th><td>\n<b>4</b></td></tr></table></td></tr></table>"), graph: "a-b:4"},
	{name: "wide table in a description", file: described("<table><tr><th>owner</th><th>cost</th></tr><tr><td>us</td><td>4</td></tr></table>"), graph: "a-b:4"},
	{name: "lines in a description", file: described("See http://example.com<br>surface = verge\n<b>Cost:</b> 4<script>cost: 9</script>"), graph: "a-b:4"},
	{name: "prose in a description", file: described("Length: about 3 km"), graph: "a-b:" + degree, warnings: 1},

	{name: "array of sites", file: `[{"id":"a","lat":60,"lng":"0"},{"id":"b","lat":60,"lng":1},{"id":"c","lat":null,"lng":null}]`, graph: parallel, warnings: 1},
	{name: "array with pairs", file: `[{"name":"a","coordinates":[0.5,60,9]},{"name":"b","latlng":[60,1.5]}]`, graph: parallel},
	{name: "array with a faulty position", file: `[{"id":"a","lat":60,"lon":0},` + "\n" + `{"id":"b","lat":"x","lon":1}]`, says: says("line 2", `"x"`)},
	{name: "a record to a line", file: `{"id":"a","lat":60,"lon":1,"ew":"W"}` + "\n" + `{"id":"b","lat":60,"lon":0}`, graph: parallel},
	{name: "bare pairs", file: "[[0.5, 60], [1.5, 60]]", options: options{Coordinates: "degrees"}, graph: "1-2:55.597011", warnings: 1},
	{name: "array of links with both ends", file: `[{"from":"a","to":"b","lat1":60,"lon1":0,"lat2":60,"lon2":1}]`, graph: parallel},
	{name: "links under other names", file: `{"towers":[{"id":"a","x":0,"y":0},{"id":"b","x":300,"y":400},{"id":"c","x":0,"y":900}],"hops":[{"ends":["a","b"]}]}`, graph: "a-b:500 c"},
	{name: "links that are not understood", file: `{"sites":[{"id":"a","x":0,"y":0}],"links":[{"between":"a and b"}]}`, says: says(`"links"`, `"source"`)},
	{name: "links by number", file: `{"nodes":[{"name":"a","gps":"60N 0E"},{"name":"b","gps":"60N 1E"}],"links":[{"source":0,"target":1,"value":3}]}`, graph: "a-b:3"},
	{name: "corners beside sites", file: `{"view":[{"lat":1,"lon":1}],"sites":[{"id":"a","lat":60,"lon":0},{"id":"b","lat":60,"lon":1}]}`, graph: parallel, warnings: 1, says: says(`"view"`)},
	{name: "nested network", graph: parallel, file: `{"networks":[{"name":"n","links":[{"rel":"self"}],"nodes":[{"id":1,"name":"a","location":{"type":"Point","coordinates":[0,60]}},{"id":2,"name":"b"}],
"spans":[{"start":1,"end":2,"route":{"type":"LineString","coordinates":[[0,60],[1,60]]}}]}]}`},
	{name: "nested positions", graph: parallel, warnings: 1, says: says("no position"), file: `{"nodes":[{"node_id":"p","hostname":"a","location":{"longitude":0,"latitude":60}},
{"node_id":"q","hostname":"b","location":{"longitude":1,"latitude":60}},{"node_id":"r","hostname":"c"}],"links":[{"source":"p","target":"q"},{"source":"q","target":"r"}]}`},
	{name: "nested with no positions", file: `{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}},{"data":{"id":"c"}}],"edges":[{"data":{"source":"a","target":"b","weight":2}}]}}`, graph: "a-b:2 c"},
	{name: "nodes by id", file: `{"graph":{"nodes":{"a":{},"b":{}},"edges":[["a","b",2]]}}`, graph: "a-b:2"},
	{name: "second network", file: `[{"nodes":["a"],"links":[]},{"nodes":["a","b"],"links":[["a","b",2]]}]`, options: options{Instance: 2}, graph: "a-b:2"},
	{name: "bare names", file: `{"nodes":["a","b","c"],"links":[{"source":"a","target":"b","cost":1.5},["b","c",{"cost":2}]]}`, graph: path},
	{name: "ends that are records", file: collection(line(`"start":{"id":1,"name":"a"},"end":{"id":2,"name":"b"}`, ab)), graph: "a-b:" + degree},

	{name: "reopened subgraph", file: "graph { subgraph s {edge [weight=7]; a -- b}; edge [weight=1]; subgraph s {b -- c}; subgraph s {} -- d }", graph: "a-b:7 a-d:1 b-c:7 b-d:1 c-d:1"},
	{name: "strict graph", file: "strict graph { edge [weight=1]; a -- b; b -- a [weight=5]; a -- b [color=red] }", graph: "a-b:5"},
	{name: "quote in a graph's name", file: `graph "my \"g\"" { a -- b [weight=1] }`, graph: "a-b:1"},
}

func TestPlaces(t *testing.T) { check(t, places) }
