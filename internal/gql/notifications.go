package gql

import (
	"fmt"

	"graphd/internal/types"
)

// notice is what all notifications of one status share.
type notice struct {
	subcondition string
	code         string // after Neo.ClientNotification.
	category     string
	title        string
}

const (
	deprecation     = "Statement.FeatureDeprecationWarning"
	deprecatedTitle = "This feature is deprecated and will be removed in future versions."
)

var notices = map[Status]notice{
	"00NA0": {"index or constraint already exists", "Schema.IndexOrConstraintAlreadyExists", "SCHEMA", ""},
	"00NA1": {"index or constraint does not exist", "Schema.IndexOrConstraintDoesNotExist", "SCHEMA", ""},
	"00NA2": {"vector index dimensions not specified", "Schema.VectorIndexDimensionsNotSpecified", "SCHEMA", "Vector index dimensions not specified."},

	"01000": {"", "Statement.CsvFormatWarning", "GENERIC", "The CSV file may not have been read as it was meant."},
	"01N00": {"feature deprecated", deprecation, "DEPRECATION", deprecatedTitle},
	"01N01": {"feature deprecated with replacement", deprecation, "DEPRECATION", deprecatedTitle},
	"01N02": {"feature deprecated without replacement", deprecation, "DEPRECATION", deprecatedTitle},
	"01N31": {"hinted index does not exist", "Schema.HintedIndexNotFound", "HINT", "A hint names an index that does not exist."},
	"01N50": {"label does not exist", "Statement.UnknownLabelWarning", "UNRECOGNIZED", "The provided label is not in the database."},
	"01N51": {
		"relationship type does not exist", "Statement.UnknownRelationshipTypeWarning", "UNRECOGNIZED",
		"The provided relationship type is not in the database.",
	},
	"01N52": {"property key does not exist", "Statement.UnknownPropertyKeyWarning", "UNRECOGNIZED", "The provided property key is not in the database."},
	"01N60": {
		"parameter missing", "Statement.ParameterNotProvided", "GENERIC",
		"The statement refers to a parameter that was not provided in the request.",
	},
	"01N61": {
		"unsatisfiable relationship type expression", "Statement.UnsatisfiableRelationshipTypeExpression", "GENERIC",
		"No relationship can match a type expression of the query.",
	},
	"01N62": {"procedure or function execution warning", "Procedure.ProcedureWarning", "GENERIC", "A procedure of the query comes with a warning."},
	"01N63": {
		"repeated relationship pattern variable", "Statement.RepeatedRelationshipReference", "GENERIC",
		"The query returns no results because a relationship variable is bound more than once.",
	},
	"01N83": {"client does not support type", "Request.UnsupportedType", "UNSUPPORTED", "Client does not support this type."},

	"03N60": {
		"subquery variable shadowing", "Statement.SubqueryVariableShadowing", "GENERIC",
		"Variable in subquery is shadowing a variable with the same name from the outer scope.",
	},
	"03N61": {"redundant optional procedure", "Statement.RedundantOptionalProcedure", "GENERIC", "OPTIONAL has no effect on this call."},
	"03N62": {"redundant optional subquery", "Statement.RedundantOptionalSubquery", "GENERIC", "OPTIONAL has no effect on this call."},
	"03N90": {"cartesian product", "Statement.CartesianProduct", "PERFORMANCE", "This query builds a cartesian product."},
	"03N91": {
		"unbounded variable length pattern", "Statement.UnboundedVariableLengthPattern", "PERFORMANCE",
		"The provided pattern is unbounded, consider adding an upper limit to the number of node hops.",
	},
	"03N92": {"exhaustive shortest path", "Statement.ExhaustiveShortestPath", "PERFORMANCE", "The search for a shortest path may have to try every path."},
	"03N93": {"no applicable index", "Statement.NoApplicableIndex", "PERFORMANCE", "An index would speed up this query."},
}

// Notify returns the notification of a status, with a formatted description.
func Notify(s Status, pos types.Pos, format string, args ...any) types.Notification {
	n, severity := notices[s], "INFORMATION"
	if s[:2] == "01" {
		severity = "WARNING"
	}
	return types.Notification{
		Code: "Neo.ClientNotification." + n.code, GQLStatus: string(s), Severity: severity, Category: n.category,
		Title: n.title, Description: fmt.Sprintf(format, args...), Pos: pos,
	}
}
