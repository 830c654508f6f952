package copier

import (
	"context"
	"fmt"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/transfer/dump"
	"graphd/internal/types"
)

// listing is a row of SHOW INDEXES or SHOW CONSTRAINTS.
type listing map[string]any

func (l listing) text(column string) string {
	text, _ := l[column].(string)
	return text
}

func (l listing) target() schema.Target {
	return schema.Target{OnRels: l.text("entityType") == "RELATIONSHIP", Tokens: texts(l["labelsOrTypes"]), Keys: texts(l["properties"])}
}

// readSchema writes the statements anew from the listings' parts. Their createStatement
// would run the source's own text on the target, in the syntax of the source's version.
func (r *reader) readSchema(ctx context.Context) ([]string, error) {
	var constraints []*schema.Constraint
	var indexes []*schema.Index
	err := eachRecord(ctx, r.tx, "SHOW CONSTRAINTS YIELD *", nil, func(record *neo4j.Record) error {
		if c, err := constraintOf(record.AsMap()); err != nil {
			r.warn("skipped the constraint %q: %v", c.Name, err)
		} else {
			constraints = append(constraints, c)
		}
		return nil
	})
	if err == nil {
		err = eachRecord(ctx, r.tx, "SHOW INDEXES YIELD *", nil, func(record *neo4j.Record) error {
			row := listing(record.AsMap())
			if row["owningConstraint"] != nil || row.text("uniqueness") == "UNIQUE" {
				return nil
			}
			if ix, err := r.indexOf(row); err != nil {
				r.warn("skipped the index %q: %v", ix.Name, err)
			} else {
				indexes = append(indexes, ix)
			}
			return nil
		})
	}
	if err != nil {
		return nil, fmt.Errorf("the schema (--no-schema leaves it out): %w", err)
	}
	return dump.Statements(constraints, indexes), nil
}

func constraintOf(row listing) (c *schema.Constraint, err error) {
	c = &schema.Constraint{Target: row.target(), Name: row.text("name")}
	switch kind := row.text("type"); {
	case strings.HasSuffix(kind, "UNIQUENESS"):
		c.Kind = ast.UniqueConstraint
	case strings.HasSuffix(kind, "_KEY"):
		c.Kind = ast.KeyConstraint
	case strings.HasSuffix(kind, "_PROPERTY_EXISTENCE"):
		c.Kind = ast.ExistenceConstraint
	case strings.HasSuffix(kind, "_PROPERTY_TYPE"):
		c.Kind = ast.TypeConstraint
		c.Type, err = parseType(row.text("propertyType"))
	default:
		err = fmt.Errorf("its type %q is unknown", kind)
	}
	return c, err
}

func parseType(text string) (types.Type, error) {
	if script, err := cypher.Parse("CYPHER 25 CREATE CONSTRAINT FOR (n:L) REQUIRE n.key IS :: " + text); err == nil {
		if c, ok := script.Statement.(*ast.CreateConstraint); ok {
			return c.Type, nil
		}
	}
	return types.Type{}, fmt.Errorf("the property type %q is unknown", text)
}

func (r *reader) indexOf(row listing) (*schema.Index, error) {
	ix := &schema.Index{Target: row.target(), Name: row.text("name"), Kind: ast.IndexKind(row.text("type")), Config: &types.Map{}}
	switch ix.Kind {
	case "BTREE": // Neo4j 4's, whose settings a range index does not have
		ix.Kind = ast.RangeIndex
		return ix, nil
	case ast.RangeIndex, ast.TextIndex, ast.PointIndex, ast.LookupIndex, ast.FulltextIndex, ast.VectorIndex:
	default:
		return ix, fmt.Errorf("its type %q is unknown", ix.Kind)
	}
	options, _ := row["options"].(map[string]any)
	settings, _ := options["indexConfig"].(map[string]any)
	config := map[string]types.Value{}
	for key, setting := range settings {
		value, err := fromDriver(setting)
		if err != nil || !schema.HasSetting(ix.Kind, key) {
			r.warn("the index %q is copied without its setting %q", ix.Name, key)
		} else {
			config[key] = value
		}
	}
	ix.Config = schema.Portable(types.MapOf(config).Map())
	return ix, nil
}
