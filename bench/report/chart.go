package report

import (
	"fmt"
	"html"
	"math"
	"strings"

	"graphd/bench/workload"
)

// The chart's measures, in pixels. Its scale is logarithmic, from 0.1x to 1000x.
const (
	chartWidth = 780
	parityX    = 400
	decade     = 105
	barHeight  = 14
	chartTop   = 52
)

var chartPeers = []struct{ system, colour string }{
	{workload.Neo4j, "#0072b2"}, {workload.Ladybug, "#d55e00"}, {workload.FalkorDB, "#009e73"},
}

func chartX(ratio float64) float64 { return parityX + decade*min(max(math.Log10(ratio), -1), 3) }

// chart draws a bar for each group and peer: to the right where graphd is faster, to the left where it is slower.
func (s sheet) chart() string {
	var body strings.Builder
	label := func(x float64, y int, anchor, colour, text string) {
		fmt.Fprintf(&body, `<text x="%.0f" y="%d" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, html.EscapeString(text))
	}
	label(10, 20, "start", "#222", "Times faster than each peer on "+s.graph.Name+" (geometric mean)")
	for i, peer := range chartPeers {
		label(float64(520+80*i), 20, "start", peer.colour, "■ "+titles[peer.system])
	}
	y := chartTop
	for _, g := range []group{shortAlone, shortTogether, hops, shortest, scans, shapes, writes, merges, mixed} {
		top := y
		for _, peer := range chartPeers {
			st := s.standing(g, peer.system)
			if st.measured == 0 {
				continue
			}
			x := chartX(st.mean.value)
			fmt.Fprintf(&body, `<rect x="%.0f" y="%d" width="%.0f" height="%d" fill="%s"/>`+"\n",
				min(x, parityX), y, max(math.Abs(x-parityX), 1), barHeight-2, peer.colour)
			label(max(x, parityX)+4, y+barHeight-4, "start", "#222", st.mean.String())
			y += barHeight
		}
		if y > top {
			label(10, (top+y)/2+3, "start", "#222", g.name)
			y += barHeight / 2
		}
	}
	var grid strings.Builder
	for _, tick := range []float64{0.1, 1, 10, 100, 1000} {
		fmt.Fprintf(&grid, `<path d="M%.0f %dV%d" stroke="#ccc"/>`+"\n", chartX(tick), chartTop-6, y)
		label(chartX(tick), chartTop-10, "middle", "#666", fmt.Sprint(tick, "x"))
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
<rect width="100%%" height="100%%" fill="#fff"/>
%s%s</svg>
`, chartWidth, y+10, &grid, &body)
}
