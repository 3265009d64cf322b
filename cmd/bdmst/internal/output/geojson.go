package output

import (
	"encoding/json"
	"io"
)

type geoJSONFeature struct {
	Type       string          `json:"type"`
	Geometry   geometry        `json:"geometry"`
	Properties json.RawMessage `json:"properties"`
}

type geometry struct {
	Type        string          `json:"type"`
	Coordinates json.RawMessage `json:"coordinates"`
}

func writeGeoJSON(w io.Writer, s Solution) error {
	var features []geoJSONFeature
	for _, f := range s.features() {
		features = append(features, geoJSONFeature{"Feature", f.geometry(), jsonObject(f.properties)})
	}
	return json.NewEncoder(w).Encode(struct {
		Type     string           `json:"type"`
		Features []geoJSONFeature `json:"features"`
	}{"FeatureCollection", features})
}

func (f feature) geometry() geometry {
	switch len(f.lines) {
	case 0:
		return newGeometry("Point", f.point)
	case 1:
		return newGeometry("LineString", f.lines[0])
	}
	return newGeometry("MultiLineString", f.lines)
}

func newGeometry[C position | []position | [][]position](kind string, coordinates C) geometry {
	// Finite numbers always encode, and Format.Check has seen that they are.
	encoded, _ := json.Marshal(coordinates)
	return geometry{kind, encoded}
}

// jsonObject keeps the order, which a map would lose. There is at least one property.
func jsonObject(properties []property) (object json.RawMessage) {
	separator := byte('{')
	for _, p := range properties {
		name, _ := json.Marshal(p.name) // a string always encodes
		object = append(append(append(append(object, separator), name...), ':'), p.value...)
		separator = ','
	}
	return append(object, '}')
}
