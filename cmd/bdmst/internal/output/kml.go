package output

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/bdmst/bdmst/cmd/bdmst/internal/picture"
)

// writeKML puts all placemarks in one folder, which a GIS takes for one layer.
func writeKML(w io.Writer, s Solution) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, "%s<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n<name>tree</name>\n<description>%s</description>\n", xml.Header, xmlText(s.caption()))
	// A balloon is HTML. By default it would show the user's text as such.
	const site, link = "<BalloonStyle><text>Depth $[depth]</text></BalloonStyle>", "<BalloonStyle><text>Weight $[weight]</text></BalloonStyle>"
	fmt.Fprintf(&b, `<Style id="site">%s</Style>
<Style id="site-marked"><IconStyle><color>%s</color><scale>1.4</scale></IconStyle>%[1]s</Style>
<Style id="site-left-out"><IconStyle><color>99b0b0b0</color><scale>0.7</scale></IconStyle><BalloonStyle><text>Left out</text></BalloonStyle></Style>
<Style id="junction"><IconStyle><scale>0.3</scale></IconStyle><LabelStyle><scale>0</scale></LabelStyle>%[1]s</Style>
<Style id="drop"><LineStyle><width>1</width></LineStyle>%[3]s</Style>
<Style id="link"><LineStyle><width>2</width></LineStyle>%[3]s</Style>
<Style id="link-marked"><LineStyle><color>%s</color><width>4</width></LineStyle>%[3]s</Style>
`, site, kmlColor(picture.CenterColor), link, kmlColor(picture.PathColor))
	for _, f := range s.features(newProjection(s.Problem.Graph, s.Source.CRS)) {
		f.writePlacemark(&b)
	}
	b.WriteString("</Document></kml>\n")
	_, err := b.WriteTo(w)
	return err
}

func (f feature) writePlacemark(b *bytes.Buffer) {
	shape := "<Point>" + kmlCoordinates(f.point) + "</Point>"
	if f.lines != nil {
		shape = ""
		for _, line := range f.lines {
			shape += "<LineString><tessellate>1</tessellate>" + kmlCoordinates(line...) + "</LineString>"
		}
	}
	if len(f.lines) > 1 {
		shape = "<MultiGeometry>" + shape + "</MultiGeometry>"
	}
	fmt.Fprintf(b, "<Placemark><name>%s</name><styleUrl>#%s</styleUrl><ExtendedData>", xmlText(f.name), f.style)
	for _, p := range f.properties {
		if value := PlainText(p.value); p.name != "name" || value != f.name {
			fmt.Fprintf(b, `<Data name="%s"><value>%s</value></Data>`, xmlText(p.name), xmlText(value))
		}
	}
	fmt.Fprintf(b, "</ExtendedData>%s</Placemark>\n", shape)
}

func kmlCoordinates(positions ...position) string {
	tuples := make([]string, len(positions))
	for i, p := range positions {
		tuples[i] = exact(p[0]) + "," + exact(p[1])
	}
	return "<coordinates>" + strings.Join(tuples, " ") + "</coordinates>"
}

// kmlColor turns #rrggbb into aabbggrr.
func kmlColor(rgb string) string { return "ff" + rgb[5:7] + rgb[3:5] + rgb[1:3] }

func xmlText(s string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(s)) // a Builder never fails
	return b.String()
}
