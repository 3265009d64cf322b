package render

import (
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"github.com/bdmst/bdmst/internal/base/escape"
)

//go:embed page.html
var pageSource string

// HTML writes one page that loads nothing else.
func HTML(w io.Writer, d Document) error {
	page, err := template.New("").Funcs(template.FuncMap{"text": escape.Terminal, "picture": pictureURL}).Parse(pageSource)
	if err != nil {
		return err
	}
	return page.Execute(w, d)
}

func pictureURL(c Chart) (template.URL, error) {
	svg, err := c.svg()
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg)), err
}
