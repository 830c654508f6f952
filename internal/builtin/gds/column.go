package gds

import (
	"strings"

	"graphd/internal/types"
)

// columnTypes gives the type of each column by its name, which means the same in every procedure.
// A name with a suffix, after a colon, is for a column whose type differs from the usual.
var columnTypes = func() map[string]types.Type {
	byName := map[string]types.Type{}
	for _, group := range []struct {
		typ   types.Type
		names string
	}{
		{types.FloatType, `score similarity totalCost distance weight totalWeight modularity density maxDistanceFromSource
			localClusteringCoefficient averageClusteringCoefficient heapPercentageMin heapPercentageMax`},
		{types.BoolType, "didConverge exists enabled running"},
		{types.StringType, `graphName database databaseLocation memoryUsage nodeQuery relationshipQuery nodeProperty relationshipType
			relationshipProperty requiredMemory treeView gdsVersion name description signature type username jobId taskName progress
			progressBar key status elapsedTime listenAddress advertisedListenAddress`},
		{types.MapType, `configuration centralityDistribution communityDistribution componentDistribution similarityDistribution
			degreeDistribution scalerStatistics schema schemaWithOrientation nodeProjection relationshipProjection mapView deletedProperties`},
		{types.ListOf(types.IntType), "nodeIds intermediateCommunityIds"},
		{types.ListOf(types.FloatType), "costs modularities embedding scaledProperty"},
		{types.ListOf(types.StringType), "nodeLabels nodeProperties relationshipProperties versions"},
		{types.PathType, "path"},
		{types.TypeOf(types.KindDateTime), "creationTime modificationTime"},
		{types.TypeOf(types.KindLocalTime), "timeStarted"},
		{types.AnyType, "propertyValue value"},
		{types.NumberType, "propertyValue:number"},
	} {
		for name := range strings.FieldsSeq(group.names) {
			byName[name] = group.typ
		}
	}
	return byName
}()

// describeColumn takes a column that columnTypes lacks to be an integer.
func describeColumn(spelled string) types.Arg {
	name, _, _ := strings.Cut(spelled, ":")
	if t, listed := columnTypes[spelled]; listed {
		return required(name, t)
	}
	return required(name, types.IntType)
}
