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

// fetchSchema writes the statements anew from the listings' parts. Their createStatement
// would run the source's own text on the target, in the syntax of the source's version.
func fetchSchema(ctx context.Context, tx runner) ([]string, error) {
	var constraints []*schema.Constraint
	err := eachRecord(ctx, tx, "SHOW CONSTRAINTS YIELD *", nil, func(r *neo4j.Record) error {
		c, err := constraintOf(r.AsMap())
		constraints = append(constraints, c)
		return err
	})
	if err != nil {
		return nil, err
	}
	var indexes []*schema.Index
	err = eachRecord(ctx, tx, "SHOW INDEXES YIELD *", nil, func(r *neo4j.Record) error {
		row := listing(r.AsMap())
		if row["owningConstraint"] != nil || row.text("uniqueness") == "UNIQUE" {
			return nil
		}
		ix, err := indexOf(row)
		indexes = append(indexes, ix)
		return err
	})
	if err != nil {
		return nil, err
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
		err = fmt.Errorf("the constraint %q is of the unknown type %q", c.Name, kind)
	}
	return c, err
}

func parseType(text string) (types.Type, error) {
	if script, err := cypher.Parse("CREATE CONSTRAINT FOR (n:L) REQUIRE n.key IS :: " + text); err == nil {
		if c, ok := script.Statement.(*ast.CreateConstraint); ok {
			return c.Type, nil
		}
	}
	return types.Type{}, fmt.Errorf("the property type %q is unknown", text)
}

func indexOf(row listing) (*schema.Index, error) {
	ix := &schema.Index{Target: row.target(), Name: row.text("name"), Kind: ast.IndexKind(row.text("type")), Config: &types.Map{}}
	switch ix.Kind {
	case "BTREE": // Neo4j 4's, whose settings a range index does not have
		ix.Kind = ast.RangeIndex
		return ix, nil
	case ast.RangeIndex, ast.TextIndex, ast.PointIndex, ast.LookupIndex, ast.FulltextIndex, ast.VectorIndex:
	default:
		return nil, fmt.Errorf("the index %q is of the unknown type %q", ix.Name, ix.Kind)
	}
	options, _ := row["options"].(map[string]any)
	settings, _ := options["indexConfig"].(map[string]any)
	config := map[string]types.Value{}
	for key, setting := range settings {
		var err error
		if config[key], err = fromDriver(setting); err != nil {
			return nil, fmt.Errorf("the index %q: %w", ix.Name, err)
		}
	}
	ix.Config = types.MapOf(config).Map()
	return ix, nil
}
