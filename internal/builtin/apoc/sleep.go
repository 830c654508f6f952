package apoc

import (
	"math"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/guard"
)

func sleepProcedures() []procedure {
	return []procedure{{
		name: "util.sleep", args: params{intArg("duration")},
		doc: "Waits for so many milliseconds, or until the statement is cancelled or times out.",
		call: func(ctx *procedures.Context, args []value, _ procedures.Yield) error {
			if args[0].IsNull() {
				return refuse("the duration must not be null")
			}
			const longest = int64(math.MaxInt64 / time.Millisecond)
			return sleep(ctx.Guard, time.Duration(min(max(args[0].Int(), 0), longest))*time.Millisecond)
		},
	}}
}

// sleep fails as soon as g is stopped.
func sleep(g *guard.Guard, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-g.Done():
		return g.Err()
	}
}
