package workload

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// These patterns know only the Cypher that this package writes.
const nodeSyntax = `\((\w*):?(\w*)(?: \{[^}]*\})?\)`

var (
	node = regexp.MustCompile(nodeSyntax)
	// hop matches a node and a relationship, up to the next node.
	hop = regexp.MustCompile(nodeSyntax + `\s*(<?)-\[\w*:(\w+)[^\]]*\]->?\s*`)
)

// labelsOf maps each variable that is declared with a label to that label.
func labelsOf(text string) map[string]string {
	labels := map[string]string{}
	for _, m := range node.FindAllStringSubmatch(text, -1) {
		if m[1] != "" && m[2] != "" {
			labels[m[1]] = m[2]
		}
	}
	return labels
}

// nameTables replaces each relationship type by Ladybug's table for it and the
// labels at its ends, such as Post_HAS_TAG_Tag. With one table for all pairs of
// labels the text could stay, but Ladybug's joins would be several times slower.
func nameTables(text string) string {
	labels := labelsOf(text)
	labelAt := func(at int) string {
		m := node.FindStringSubmatch(text[at:])
		if m[2] != "" {
			return m[2]
		}
		return labels[m[1]]
	}
	var out strings.Builder
	done := 0
	for _, m := range hop.FindAllStringSubmatchIndex(text, -1) {
		start, end := labelAt(m[0]), labelAt(m[1])
		if pointsLeft := m[7] > m[6]; pointsLeft {
			start, end = end, start
		}
		fmt.Fprintf(&out, "%s%s_%s_%s", text[done:m[8]], start, text[m[8]:m[9]], end)
		done = m[9]
	}
	return out.String() + text[done:]
}

// mentionNodes names every node and passes all of them to RETURN. FalkorDB counts
// matches that differ only in nodes that nothing mentions as one.
func mentionNodes(text string) string {
	for i := 0; strings.Contains(text, "(:"); i++ {
		text = strings.Replace(text, "(:", fmt.Sprintf("(n%d:", i), 1)
	}
	variables := slices.Sorted(maps.Keys(labelsOf(text)))
	return strings.Replace(text, "RETURN", "WITH "+strings.Join(variables, ", ")+" RETURN", 1)
}
