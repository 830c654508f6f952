package semantic

import (
	"fmt"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// The TCK's names for the faults that this package finds.
const (
	noDetail                     types.Detail = ""
	ambiguousAggregation         types.Detail = "AmbiguousAggregationExpression"
	columnNameConflict           types.Detail = "ColumnNameConflict"
	creatingVarLength            types.Detail = "CreatingVarLength"
	differentColumnsInUnion      types.Detail = "DifferentColumnsInUnion"
	invalidAggregation           types.Detail = "InvalidAggregation"
	invalidArgumentPassingMode   types.Detail = "InvalidArgumentPassingMode"
	invalidArgumentType          types.Detail = "InvalidArgumentType"
	invalidClauseComposition     types.Detail = "InvalidClauseComposition"
	invalidDelete                types.Detail = "InvalidDelete"
	invalidNumberOfArguments     types.Detail = "InvalidNumberOfArguments"
	invalidParameterUse          types.Detail = "InvalidParameterUse"
	negativeIntegerArgument      types.Detail = "NegativeIntegerArgument"
	nestedAggregation            types.Detail = "NestedAggregation"
	noExpressionAlias            types.Detail = "NoExpressionAlias"
	noSingleRelationshipType     types.Detail = "NoSingleRelationshipType"
	noVariablesInScope           types.Detail = "NoVariablesInScope"
	nonConstantExpression        types.Detail = "NonConstantExpression"
	numberOutOfRange             types.Detail = "NumberOutOfRange"
	procedureNotFound            types.Detail = "ProcedureNotFound"
	relationshipUniqueness       types.Detail = "RelationshipUniquenessViolation"
	requiresDirectedRelationship types.Detail = "RequiresDirectedRelationship"
	undefinedVariable            types.Detail = "UndefinedVariable"
	unexpectedSyntax             types.Detail = "UnexpectedSyntax"
	unknownFunction              types.Detail = "UnknownFunction"
	variableAlreadyBound         types.Detail = "VariableAlreadyBound"
	variableTypeConflict         types.Detail = "VariableTypeConflict"
)

// failure carries the first fault up the stack. It never leaves Check.
type failure struct{ err *types.Error }

// fault returns a compile-time error of the given class.
func fault(class types.Class, at ast.Node, detail types.Detail, format string, args ...any) *types.Error {
	err := types.Errorf(class, detail, format, args...)
	err.Pos, err.CompileTime = at.Where().Pos, true
	return err
}

// raise ends the check with err and, unless it is empty, a hint.
func raise(err *types.Error, hint string) {
	err.Hint = hint
	panic(failure{err})
}

// fail ends the check with a SyntaxError, the class of nearly every compile-time fault.
func fail(at ast.Node, detail types.Detail, format string, args ...any) {
	raise(fault(types.SyntaxError, at, detail, format, args...), "")
}

// longestSuggestion bounds the quadratic cost of comparing two names.
const longestSuggestion = 80

// didYouMean names the candidate that is closest to name, if one is close enough
// to be a slip of the fingers.
func didYouMean(name string, candidates []string) string {
	typed := []rune(strings.ToLower(name))
	if len(typed) > longestSuggestion {
		return ""
	}
	best, limit := "", min(len(typed)/3, 3)+1
	for _, candidate := range candidates {
		known := []rune(strings.ToLower(candidate))
		if len(known) > len(typed)+limit {
			continue
		}
		if d := editDistance(typed, known); d < limit || d == limit && best != "" && candidate < best {
			best, limit = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("Did you mean `%s`?", best)
}

// editDistance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func editDistance(a, b []rune) int {
	twoAbove, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		twoAbove, above, row = above, row, twoAbove
		row[0] = i + 1
		for j := range b {
			diagonal := above[j]
			if a[i] != b[j] {
				diagonal++
			}
			row[j+1] = min(diagonal, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], twoAbove[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
