package storage

import (
	"fmt"
	"hash/fnv"
	"strings"
)

// The names that Neo4j gives to the two indexes of a new database.
const (
	nodeLookupName = "index_343aff4e"
	relLookupName  = "index_f7700477"
)

// Provider returns the index's provider as SHOW INDEXES names it.
func (ix *Index) Provider() string {
	return [...]string{"range-1.0", "text-2.0", "point-1.0", "token-lookup-1.0", "fulltext-1.0", "vector-2.0"}[ix.Kind]
}

// TokenNames returns the names of relationship types if onRels is set, else of labels.
func (n *Names) TokenNames(onRels bool, tokens []uint32) []string {
	names := make([]string, len(tokens))
	for i, token := range tokens {
		names[i] = n.tokens(onRels).name(token)
	}
	return names
}

// KeyNames returns the names of property keys.
func (n *Names) KeyNames(keys []KeyID) []string {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = n.KeyName(key)
	}
	return names
}

// pattern gives "(:A {x, y})" or "()-[:R {x}]-()".
func (n *Names) pattern(onRels bool, tokens []uint32, keys []KeyID) string {
	inner := fmt.Sprintf(":%s {%s}", strings.Join(n.TokenNames(onRels, tokens), ":"), strings.Join(n.KeyNames(keys), ", "))
	switch {
	case len(tokens) == 0 && onRels:
		return "()-[:<any-types>]-()"
	case len(tokens) == 0:
		return "(:<any-labels>)"
	case onRels:
		return "()-[" + inner + "]-()"
	}
	return "(" + inner + ")"
}

func (n *Names) indexPattern(ix *Index) string { return n.pattern(ix.OnRels, ix.Tokens, ix.Keys) }

func (n *Names) constraintPattern(c *Constraint) string {
	return n.pattern(c.OnRels, []uint32{c.Token}, c.Keys)
}

func (n *Names) describeIndex(ix *Index) string {
	return fmt.Sprintf("Index( id=%d, name='%s', type='%s', schema=%s, indexProvider='%s' )",
		ix.ID, ix.Name, ix.Kind, n.indexPattern(ix), ix.Provider())
}

// describeConstraint gives the ids too if the constraint is in g.
func (g *Graph) describeConstraint(c *Constraint, withIDs bool) string {
	text := fmt.Sprintf("name='%s', type='%s', schema=%s",
		c.Name, strings.ReplaceAll(c.TypeName(), "_", " "), g.names.constraintPattern(c))
	if c.Kind == TypeConstraint {
		text += ", propertyType=" + c.Type.String()
	}
	if withIDs {
		text = fmt.Sprintf("id=%d, %s", c.ID, text)
		if ix := g.schema.Index(c.Name); ix != nil {
			text += fmt.Sprintf(", ownedIndex=%d", ix.ID)
		}
	}
	return "Constraint( " + text + " )"
}

// generatedName depends on the definition alone, so that creating an unnamed index or
// constraint twice is reported as an equivalent one.
func generatedName(prefix string, definition ...any) string {
	h := fnv.New32a()
	_, _ = fmt.Fprintf(h, "%#v", definition) // a hash never fails to take bytes
	return fmt.Sprintf("%s_%08x", prefix, h.Sum32())
}
