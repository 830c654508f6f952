package tck

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"graphd/tck/notation"
)

// call is a step together with the groups that its pattern matched.
type call struct {
	Step
	args []string
}

// A definition either acts on the server or judges the latest outcome.
type definition struct {
	pattern *regexp.Regexp
	act     func(*execution, context.Context, call) error
	judge   func(*execution, call) error
}

func whole(pattern string) *regexp.Regexp { return regexp.MustCompile("^(?:" + pattern + ")$") }

var definitions = []definition{
	{pattern: whole(`an empty graph|any graph`), act: (*execution).emptyGraph},
	{pattern: whole(`the ([\w-]+) graph`), act: (*execution).namedGraph},
	{pattern: whole(`having executed:`), act: (*execution).havingExecuted},
	{pattern: whole(`parameters are:`), act: (*execution).setParameters},
	{pattern: whole(`there exists a procedure ([\w.]+)\((.*)\) :: \((.*)\) ?:`), act: (*execution).addProcedure},
	{pattern: whole(`executing (control )?query:`), act: (*execution).executing},

	{pattern: whole(`the result should be empty`), judge: (*execution).checkEmpty},
	{
		pattern: whole(`the result should be(, in order|, in any order)?( \(ignoring element order for lists\))?:`),
		judge:   (*execution).checkRows,
	},
	{pattern: whole(`no side effects|the side effects should be:`), judge: (*execution).checkSideEffects},
	{pattern: whole(`an? (\w+) should be raised at (compile time|runtime|any time): (\S+)`), judge: (*execution).checkError},

	// These are graphd's additions to the TCK's steps.
	{pattern: whole(`the status code should be (\S+)`), judge: (*execution).checkCode},
	{pattern: whole(`the GQL statuses should be (.+)`), judge: (*execution).checkStatuses},
	{pattern: whole(`the error message should contain "(.*)"`), judge: (*execution).checkMessage},
	{pattern: whole(`no counters|the counters should be:`), judge: (*execution).checkCounters},
	{pattern: whole(`no notifications|the notifications should be:`), judge: (*execution).checkNotifications},
}

func (x *execution) runStep(ctx context.Context, step Step) error {
	for _, d := range definitions {
		match := d.pattern.FindStringSubmatch(step.Text)
		switch {
		case match == nil:
			continue
		case d.act != nil:
			return d.act(x, ctx, call{step, match[1:]})
		case x.outcome == nil:
			return errors.New("a check comes before any query")
		}
		return d.judge(x, call{step, match[1:]})
	}
	return fmt.Errorf("unknown step %q", step.Text)
}

// emptyGraph has nothing to make, because every scenario starts with one.
func (x *execution) emptyGraph(context.Context, call) error {
	if x.dirty {
		return errors.New("the choice of graph must be the first step")
	}
	return nil
}

func (x *execution) namedGraph(ctx context.Context, c call) error {
	script, err := os.ReadFile(filepath.Join(x.GraphDir, c.args[0], c.args[0]+".cypher"))
	if err != nil {
		return err
	}
	return x.setUp(ctx, string(script))
}

func (x *execution) havingExecuted(ctx context.Context, c call) error { return x.setUp(ctx, c.Doc) }

func (x *execution) setParameters(_ context.Context, c call) (err error) {
	x.params = map[string]any{}
	for _, row := range c.Table {
		if len(row) != 2 {
			return errors.New("a parameter's row has a name and a value")
		}
		if x.params[row[0]], err = notation.Parse(row[1]); err != nil {
			return err
		}
	}
	return nil
}

func (x *execution) executing(ctx context.Context, c call) error {
	if control := c.args[0] != ""; control {
		return x.observe(ctx, c.Doc)
	}
	return x.execute(ctx, c.Doc)
}
