package bolt

import (
	"errors"
	"strings"

	"graphd/internal/admission"
	"graphd/internal/types"
)

// Neo4j 5.26 gives this GQL status to nearly all errors; programs go by the code.
const (
	generalStatus      = "50N42"
	generalDescription = "error: general processing exception - unexpected error. See the message for details."
)

func (c *conn) writeFailure(err error) {
	e, known := errors.AsType[*types.Error](err)
	if !known {
		e = &types.Error{Class: types.InternalError}
	}
	class, message := e.Class, err.Error()
	if class == types.Terminated && c.server.stopping.Load() {
		class, message = admission.ErrShuttingDown.Class, admission.ErrShuttingDown.Msg
	}
	c.out.begin(tagFailure, 1)
	meta := c.out.entries()
	meta.key("message").String(strings.ToValidUTF8(message, "\uFFFD"))
	if c.version < v5_7 {
		meta.key("code").String(string(class))
	} else {
		// A key named code here would stop the JavaScript driver from retrying.
		meta.key("neo4j_code").String(string(class))
		meta.key("gql_status").String(generalStatus)
		meta.key("description").String(generalDescription)
		writeDiagnostics(meta.key("diagnostic_record").entries(), class, e)
	}
	c.out.end()
}

// writeDiagnostics adds graphd's own _detail and _phase, by which the openCypher
// TCK tells errors apart.
func writeDiagnostics(record entries, class types.Class, e *types.Error) {
	classification := "DATABASE_ERROR"
	if strings.HasPrefix(string(class), "Neo.ClientError.") {
		classification = "CLIENT_ERROR"
	} else if strings.HasPrefix(string(class), "Neo.TransientError.") {
		classification = "TRANSIENT_ERROR"
	}
	record.key("_classification").String(classification)
	if e.Detail != "" {
		record.key("_detail").String(string(e.Detail))
	}
	phase := "runtime"
	if e.CompileTime {
		phase = "compile time"
	}
	record.key("_phase").String(phase)
	writePosition(record, "_position", e.Pos)
}
