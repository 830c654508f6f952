package httpapi_test

import "testing"

const (
	typedVector = `{"$type":"Vector","_value":{"coordinatesType":"FLOAT32","coordinates":["0.1","1.0E10"]}}`
	typedUUID   = `{"$type":"UUID","_value":"00000000-0000-0001-0000-000000000002"}`
)

func TestVectorsAndUUIDsInEachMediaType(t *testing.T) {
	c := start(t)
	for accept, want := range map[string]string{
		"application/json": `"values":[[[0.1,1.0E10],"00000000-0000-0001-0000-000000000002"]]`,
		typed:              `"errors":[{"code":"Neo.ClientError.Request.Invalid","message":"Type VECTOR is not supported`,
		typed + ".v1.1":    typedVector + `,{"$type":"Unsupported","_value":"Type \"UUID\" is not supported`,
		typed + ".v1.2":    typedVector + "," + typedUUID,
	} {
		c.post(queryPath, statement("RETURN vector([0.1, 1e10], 2, FLOAT32), uuid(1, 2)"), "Accept", accept).is(202, want)
	}
	echo := func(version, value string) answer {
		return c.post(queryPath, statement("RETURN $p", `"parameters":{"p":`+value+"}"), "Content-Type", typed+version, "Accept", typed+".v1.2")
	}
	echo(".v1.1", typedVector).is(202, typedVector)
	echo(".v1.2", typedUUID).is(202, typedUUID)
	echo("", typedVector).is(400, "Type Vector is not supported")
	echo(".v1.1", typedUUID).is(400, "Type UUID is not supported")
	echo(".v1.2", `{"$type":"UUID","_value":"x"}`).is(400, "Cannot read")
	for _, bad := range []string{`"INT8","coordinates":["300"]`, `"INT8","coordinates":["1.5"]`, `"INT8","coordinates":[]`, `"FLOAT32","coordinates":["NaN"]`, `"INT7","coordinates":[1]`, `"INT8"`} {
		echo(".v1.1", `{"$type":"Vector","_value":{"coordinatesType":`+bad+"}}").is(400, "errors")
	}
}

func TestLines(t *testing.T) {
	c := start(t)
	lines := func(path, body string) answer {
		return c.post(path, body, "Accept", "application/json;q=0.5, application/jsonl")
	}
	const header = `{"$event":"Header","_body":{"fields":["y"]}}` + "\n" + `{"$event":"Record","_body":[2]}` + "\n"
	lines(queryPath, statement("UNWIND [1, 2] AS x CREATE () RETURN 2 / x AS y", `"includeCounters":true`)).
		is(202, header+`{"$event":"Record","_body":[1]}`+"\n"+`{"$event":"Summary","_body":{"counters":{`, `"bookmarks"`, `"queryType":"rw"`)
	lines(queryPath, statement("UNWIND [1, 0] AS x RETURN 2 / x AS y")).
		is(202, header+`{"$event":"Error","_body":[{"code":"Neo.ClientError.Statement.ArithmeticError"`, "!Summary")
	lines(queryPath, statement("RETUR")).is(400, `{"$event":"Error"`, "!Header")

	id := lines(queryPath+"/tx", "{}").is(202, `{"$event":"Header","_body":{}}`).find(`"Summary","_body":{"transaction":{"id":"(\w+)"`)
	c.post(queryPath+"/tx/"+id+"/commit", statement("RETURN 2 AS y"), "Accept", typed+".v1.2+jsonl").
		is(202, `{"$event":"Record","_body":[{"$type":"Integer","_value":"2"}]}`, `"Summary","_body":{"bookmarks"`)
	c.post(queryPath, statement("RETURN 1"), "Content-Type", "application/jsonl").is(415)
}
