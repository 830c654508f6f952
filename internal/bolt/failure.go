package bolt

import (
	"errors"
	"strings"

	"graphd/internal/admission"
	"graphd/internal/gql"
	"graphd/internal/types"
)

func (c *conn) writeFailure(err error) {
	e, known := errors.AsType[*types.Error](err)
	if !known {
		e = &types.Error{Class: types.InternalError}
	}
	if e.Class == types.Terminated && c.server.stopping.Load() {
		e, err = admission.ErrShuttingDown, admission.ErrShuttingDown
	}
	message := strings.ToValidUTF8(err.Error(), "\uFFFD")
	c.out.begin(tagFailure, 1)
	meta := c.out.entries()
	meta.key("message").String(message)
	if c.version < v5_7 {
		meta.key("code").String(string(e.Class))
	} else {
		// A key named code here would stop the JavaScript driver from retrying.
		meta.key("neo4j_code").String(string(e.Class))
		firstLine, _, _ := strings.Cut(message, "\n")
		writeStatusChain(meta, e, gql.Of(e), firstLine)
	}
	c.out.end()
}

// writeStatusChain writes a status, and the rest as its cause. The innermost has the message in its description.
func writeStatusChain(meta entries, e *types.Error, chain []gql.Status, message string) {
	description := chain[0].Describe("")
	if len(chain) == 1 {
		description = chain[0].Describe(message)
	}
	meta.key("gql_status").String(string(chain[0]))
	meta.key("description").String(description)
	writeDiagnostics(meta.key("diagnostic_record").entries(), e)
	if len(chain) > 1 {
		cause := meta.key("cause").entries()
		cause.key("message").String(string(chain[1]) + ": " + message)
		writeStatusChain(cause, e, chain[1:], message)
	}
}

// writeDiagnostics adds graphd's own _detail and _phase, by which the openCypher
// TCK tells errors apart.
func writeDiagnostics(record entries, e *types.Error) {
	classification := "DATABASE_ERROR"
	if strings.HasPrefix(string(e.Class), "Neo.ClientError.") {
		classification = "CLIENT_ERROR"
	} else if e.Class.Transient() {
		classification = "TRANSIENT_ERROR"
	}
	record.key("_classification").String(classification)
	if name := e.Detail.String(); name != "" {
		record.key("_detail").String(name)
	}
	phase := "runtime"
	if e.CompileTime {
		phase = "compile time"
	}
	record.key("_phase").String(phase)
	writePosition(record, "_position", e.Pos)
}
