package instance_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/bdmst/bdmst/model/instance"
)

// city draws blocks of about 100 m with bent streets, one in fifty of them cut
// off from the rest, and twice as many buildings of eight corners.
func city(streetCount int) (streets, buildings []byte) {
	random, side := rand.New(rand.NewPCG(1, 1)), int(math.Sqrt(float64(streetCount/2)))+1
	position := func(file []byte, x, y float64) []byte {
		return fmt.Appendf(file, "[%.7f,%.7f],", 24+x*0.0018, 60+y*0.0009)
	}
	closed := func(file []byte, with string) []byte { return append(bytes.TrimSuffix(file, []byte(",")), with...) }
	const opening = `{"type":"FeatureCollection","features":[`
	streets, buildings = []byte(opening), []byte(opening)
	for i := range streetCount {
		x, y, dx, dy := float64(i/2%side), float64(i/2/side), float64(i%2), float64(1-i%2)
		if i%50 == 49 {
			x, y, dx, dy = x+0.3, y+0.3, dx/3, dy/3
		}
		streets = fmt.Appendf(streets, "\n"+`{"type":"Feature","properties":{"osm_id":"%d","name":"Street %d","highway":"residential"},"geometry":{"type":"LineString","coordinates":[`, i, i/7)
		for step := range 6 {
			along, bend := float64(step)/5, 0.01*float64(step*(5-step))*random.Float64()
			streets = position(streets, x+along*dx+bend*dy, y+along*dy+bend*dx)
		}
		streets = closed(streets, "]}},")
	}
	for i := range 2 * streetCount {
		x, y := float64(side-1)*random.Float64(), float64(side-2)*random.Float64()
		buildings = fmt.Appendf(buildings, "\n"+`{"type":"Feature","properties":{"osm_way_id":"%d","building":"house"},"geometry":{"type":"MultiPolygon","coordinates":[[[`, 5_000_000+i)
		for corner := range 9 {
			sin, cos := math.Sincos(float64(corner%8) * math.Pi / 4)
			buildings = position(buildings, x+0.05*cos, y+0.05*sin)
		}
		buildings = closed(buildings, "]]]}},")
	}
	return closed(streets, "]}"), closed(buildings, "]}")
}

func readCity(tb testing.TB, streets, buildings []byte) *instance.Instance {
	in := must(instance.Read(bytes.NewReader(streets), options{}))
	if _, err := in.ReadSites(bytes.NewReader(buildings), options{}); err != nil {
		tb.Fatal(err)
	}
	return in
}

func TestEveryBuildingOfACityIsJoined(t *testing.T) {
	streets, buildings := city(500)
	in := readCity(t, streets, buildings)
	if reached := countReached(in.Graph); reached != in.Graph.Order() || in.IsJunction(999) || !in.IsJunction(1000) {
		t.Errorf("%d of %d vertices are joined: %s", reached, in.Graph.Order(), in.Description)
	}
}

// BenchmarkCity reports what the process has taken from the system, the two files included.
func BenchmarkCity(b *testing.B) {
	for _, streetCount := range []int{50_000, 500_000} {
		b.Run(fmt.Sprint(2*streetCount, "-buildings"), func(b *testing.B) {
			streets, buildings := city(streetCount)
			for b.Loop() {
				readCity(b, streets, buildings)
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys)/1e6, "MB")
		})
	}
}

func BenchmarkReadSites(b *testing.B) {
	file := []byte("name,x,y,cost\n")
	for v := range 100_000 {
		file = fmt.Appendf(file, "site %d,%d,%d,%d\n", v, v%317, v/317, v%9)
	}
	in := must(instance.Read(bytes.NewReader(file), options{}))
	for b.Loop() {
		must(in.ReadSites(bytes.NewReader(file), options{}))
	}
}
