package gds

import (
	"strings"

	"graphd/internal/builtin/procedures"
)

// olderNames has the names that GDS has deprecated and still answers to, by the present ones. An
// algorithm's name stands for all its modes.
var olderNames = map[string]string{
	"graph.nodeProperty.stream":           "graph.streamNodeProperty",
	"graph.nodeProperties.stream":         "graph.streamNodeProperties",
	"graph.nodeProperties.write":          "graph.writeNodeProperties",
	"graph.nodeProperties.drop":           "graph.removeNodeProperties",
	"graph.relationshipProperty.stream":   "graph.streamRelationshipProperty",
	"graph.relationshipProperties.stream": "graph.streamRelationshipProperties",
	"graph.relationship.write":            "graph.writeRelationship",
	"graph.relationships.drop":            "graph.deleteRelationships",
	"graph.relationships.stream":          "beta.graph.relationships.stream",
	"graph.relationships.toUndirected":    "beta.graph.relationships.toUndirected",
	"listProgress":                        "beta.listProgress",
	"leiden":                              "beta.leiden",
	"closeness.stream":                    "beta.closeness.stream",
	"closeness.stats":                     "beta.closeness.stats",
	"spanningTree":                        "beta.spanningTree",
	"triangles":                           "alpha.triangles",
	"allShortestPaths.stream":             "alpha.allShortestPaths.stream",
	"scc.stream":                          "alpha.scc.stream",
	"scaleProperties.stream":              "alpha.scaleProperties.stream",
}

func aliases(all []*procedures.Procedure) (older []*procedures.Procedure) {
	for _, p := range all {
		name := strings.TrimPrefix(p.Name, "gds.")
		algorithm, _, _ := strings.Cut(name, ".")
		if olderNames[algorithm] != "" {
			name = algorithm
		}
		if olderNames[name] != "" {
			alias := *p
			alias.Name, alias.Doc = strings.Replace(p.Name, name, olderNames[name], 1), "An older name for `"+p.Name+"`."
			older = append(older, &alias)
		}
	}
	return older
}
