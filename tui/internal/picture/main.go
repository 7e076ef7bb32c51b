// Command picture turns the output of `tmux capture-pane -e -p -N` into SVG.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"html"
	"io"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/gdamore/tcell/v2"
	"github.com/rivo/uniseg"
)

const cellWidth, cellHeight, margin = 9, 18, 12

func main() {
	light := flag.Bool("light", false, "draw on a light background")
	flag.Parse()
	capture, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	p := painter{ink: "#d8dee4", paper: "#14171c"}
	if *light {
		p = painter{ink: "#1f2328", paper: "#ffffff"}
	}
	fmt.Print(p.svg(string(capture)))
}

type painter struct {
	ink, paper    string
	color         string
	bold, inverse bool
	body          strings.Builder
}

func (p *painter) svg(capture string) string {
	lines, columns := strings.Split(strings.TrimSuffix(capture, "\n"), "\n"), 0
	for row, line := range lines {
		column := 0
		for i, part := range strings.Split(line, "\x1b[") {
			if i > 0 {
				var codes string
				codes, part, _ = strings.Cut(part, "m")
				p.restyle(strings.Split(codes, ";"))
			}
			p.text(part, column, row)
			column += uniseg.StringWidth(part)
		}
		columns = max(columns, column)
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="'DejaVu Sans Mono',Menlo,Consolas,monospace" font-size="15">`+"\n"+
		`<rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n%s</svg>\n",
		columns*cellWidth+2*margin, len(lines)*cellHeight+2*margin, p.paper, p.body.String())
}

// restyle knows only the codes that the UI uses.
func (p *painter) restyle(codes []string) {
	for i := 0; i < len(codes); i++ {
		switch codes[i] {
		case "", "0":
			p.color, p.bold, p.inverse = "", false, false
		case "1":
			p.bold = true
		case "7":
			p.inverse = true
		case "39":
			p.color = ""
		case "38":
			if i += 2; i < len(codes) {
				index, _ := strconv.Atoi(codes[i])
				p.color = tcell.PaletteColor(index).CSS()
			}
		}
	}
}

// text places each character on its own cell, so that columns line up in any font.
func (p *painter) text(text string, column, row int) {
	x, y, fill := margin+column*cellWidth, margin+row*cellHeight, cmp.Or(p.color, p.ink)
	if p.inverse && text != "" {
		fmt.Fprintf(&p.body, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n", x, y, uniseg.StringWidth(text)*cellWidth, cellHeight, fill)
		fill = p.paper
	}
	var cells strings.Builder
	for characters := uniseg.NewGraphemes(text); characters.Next(); x += characters.Width() * cellWidth {
		if characters.Str() != " " {
			fmt.Fprintf(&cells, `<tspan x="%d">%s</tspan>`, x, html.EscapeString(characters.Str()))
		}
	}
	weight := ""
	if p.bold {
		weight = ` font-weight="bold"`
	}
	if cells.Len() > 0 {
		fmt.Fprintf(&p.body, `<text y="%d" fill="%s"%s>%s</text>`+"\n", y+cellHeight-4, fill, weight, cells.String())
	}
}
