package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Order is a property of the rows at some point of a pipeline. An index seek or a Sort, the
// leader, gives it, and most operators keep it: those that handle one row at a time, DISTINCT,
// and an aggregation, whose groups come in the order of their first rows.

// term is a value as seen through projections: a symbol, or a property of it.
type term struct {
	sym *Symbol
	key string
}

func (t term) expr() ast.Expr {
	if t.key == "" {
		return variable(t.sym)
	}
	return &ast.Property{Subject: variable(t.sym), Key: t.key}
}

// terms holds what each projected symbol stands for.
type terms map[*Symbol]term

func termsOf(p Pipeline) terms {
	known := terms{}
	for _, op := range p {
		if project, ok := op.(*Project); ok {
			if t, ok := known.ofExpr(project.Expr); ok {
				known[project.Sym] = t
			}
		}
	}
	return known
}

func (known terms) of(sym *Symbol) term {
	if t, ok := known[sym]; ok {
		return t
	}
	return term{sym: sym}
}

func (known terms) ofExpr(e ast.Expr) (term, bool) {
	if sym := symbolOf(e); sym != nil {
		return known.of(sym), true
	}
	if property, ok := e.(*ast.Property); ok && isEntity(property.Subject) && property.Key != "" {
		subject := known.of(symbolOf(property.Subject))
		return term{subject.sym, property.Key}, subject.key == ""
	}
	return term{}, false
}

type orderKey struct {
	term
	descending bool
}

func (known terms) orderOf(sort *Sort) []orderKey {
	order := make([]orderKey, len(sort.Keys))
	for i, key := range sort.Keys {
		order[i] = orderKey{known.of(key.Sym), key.Descending}
	}
	return order
}

func commonPrefix(a, b []orderKey) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// mostOrdered bounds the operators that an order is followed through, so that planning stays linear.
const mostOrdered = 64

// leaderBefore returns the place of the operator that decides the order of the rows that reach
// p[at], or -1. It is the last Sort, or else the first operator that may give several rows.
func leaderBefore(p Pipeline, at int) int {
	leader := -1
	for i := at - 1; i >= 0; i-- {
		if _, ok := p[i].(*Sort); ok {
			return i
		}
		if !keepsOrder(p[i]) || at-i > mostOrdered {
			return -1
		}
		if fansOut(p[i]) {
			leader = i
		}
	}
	return leader
}

// keepsOrder is false for whatever may write, as that may change the keys.
func keepsOrder(op Op) bool {
	switch op := op.(type) {
	case *Distinct, *Slice, *Aggregate, *Sort, *Shortest, *Project, *Filter, *NodeJoin:
		return true
	case *CallProcedure:
		return op.Call.Signature.Mode == types.ModeRead
	case *Apply, *Union:
		return !slices.ContainsFunc(nestedIn(op), func(body *Pipeline) bool {
			return slices.ContainsFunc(*body, func(op Op) bool { return !keepsOrder(op) })
		})
	}
	return IsPure(op)
}

// fansOut is multiplies, for all operators and with what is known of unique keys.
func fansOut(op Op) bool {
	switch op := op.(type) {
	case *Distinct, *Slice, *Aggregate:
		return false
	case *IndexSeek:
		return !op.findsOne()
	}
	return multiplies(op)
}

func (o *IndexSeek) findsOne() bool {
	return o.Index.Unique && len(o.Equal) == len(o.keys) && !slices.ContainsFunc(o.Equal, func(key SeekKey) bool { return key.Many })
}

// served returns how many leading keys of an order a seek can give. Keys that it holds to one
// value may stand anywhere in that order, and be left out of it.
func (o *IndexSeek) served(order []orderKey) (n int, descending bool) {
	if o.Part != nil {
		return 0, false
	}
	var varying []string
	for i, key := range o.keys {
		if i >= len(o.Equal) || o.Equal[i].Many {
			varying = append(varying, key)
		}
	}
	used := 0
	for _, key := range order {
		switch {
		case key.sym != o.Var || !slices.Contains(o.keys, key.key):
			return n, descending
		case !slices.Contains(varying[used:], key.key):
		case varying[used] != key.key || used > 0 && key.descending != descending:
			return n, descending
		default:
			used, descending = used+1, key.descending
		}
		n++
	}
	return n, descending
}

// useOrder spares each Sort what the rows' order already gives, and lets aggregations stream
// where a LIMIT gains by it. In CALL () { MATCH (n:A) WITH n ORDER BY n.x SET n.x = n.x + 1 } the
// Sort stays whole, or the seek would meet each node again.
func (b *builder) useOrder(p Pipeline) Pipeline {
	for at := 0; at < len(p); at++ {
		if sort, ok := p[at].(*Sort); ok && !sort.barrier {
			rest := len(p) - at
			p = b.presort(p, at, sort)
			at = len(p) - rest
		}
	}
	for at, op := range slices.Backward(p) {
		if aggregate, ok := op.(*Aggregate); ok && !b.plan.Writes && endsEarly(p[at+1:]) {
			p = b.streamGroups(p, at, aggregate)
		}
	}
	return p
}

func (b *builder) presort(p Pipeline, at int, sort *Sort) Pipeline {
	lead := leaderBefore(p, at)
	if lead < 0 {
		return p
	}
	known := termsOf(p[max(lead-mostOrdered, 0):at])
	order := known.orderOf(sort)
	// With a LIMIT, and groups that end with the first key, only the first rows are ever made.
	lazy := endsEarly(p[at+1:]) && !slices.ContainsFunc(p[lead+1:at], func(op Op) bool {
		aggregate, ok := op.(*Aggregate)
		return ok && (b.plan.Writes || !known.groupsBy(aggregate, order[0].term))
	})
	served := 0
	if earlier, ok := p[lead].(*Sort); !ok {
		served = b.orderByIndex(p, lead, at, order, lazy)
	} else if n := commonPrefix(known.orderOf(earlier), order); n > 0 && b.rules.fire(ReuseOrder) {
		served = n
	}
	if served == 0 && lazy {
		grown := len(p)
		p, served = b.sortEarly(p, lead, at, order)
		at += len(p) - grown
	}
	if served == len(order) {
		return slices.Delete(p, at, at+1)
	}
	if served > 0 && b.rules.fire(ReuseOrder) {
		sort.Presorted = served
	}
	return p
}

// groupsBy reports whether all rows of a group agree on a term.
func (known terms) groupsBy(aggregate *Aggregate, t term) bool {
	return slices.ContainsFunc(aggregate.Keys, func(key *Symbol) bool {
		return known.of(key) == t || known.of(key) == term{sym: t.sym}
	})
}

// orderByIndex makes the leader give as many keys of an order as an index can. A scan is replaced
// only if it may end early. A LIMIT on the way would pick other rows, though no wrong ones.
func (b *builder) orderByIndex(p Pipeline, lead, at int, order []orderKey, lazy bool) (served int) {
	limited := slices.ContainsFunc(p[lead:at], func(op Op) bool { _, ok := op.(*Slice); return ok })
	if seek, ok := p[lead].(*IndexSeek); limited || ok && seek.ordered || !b.rules.on(SeekIndexes) {
		return 0
	}
	for _, seek := range b.orderedAccesses(p[lead], lazy) {
		if n, descending := seek.served(order); n > served && b.rules.fire(OrderByIndex) {
			served, seek.Descending, seek.ordered, p[lead] = n, descending, true, seek
		}
	}
	return served
}

// orderedAccesses lists the index seeks that find what op does.
func (b *builder) orderedAccesses(op Op, replaceScan bool) []*IndexSeek {
	if seek, ok := op.(*IndexSeek); ok {
		return []*IndexSeek{seek}
	}
	scan, ok := op.(*NodeScan)
	if !ok || !replaceScan {
		return nil
	}
	var seeks []*IndexSeek
	for _, index := range b.indexesOn(&entity{tokens: []string{scan.Label}}) {
		if len(index.Keys) == 1 {
			seek := b.scanOf(scan.Node, index)
			seek.WithMissing, seek.estimated = true, scan.estimated
			seeks = append(seeks, seek)
		}
	}
	return seeks
}

// sortEarly sorts by the first keys as soon as they are known, if much is done for each row
// between there and the Sort at p[at]. In MATCH (n) OPTIONAL MATCH (n)--(m) RETURN n.name,
// collect(m) ORDER BY n.name LIMIT 5, only five names' relationships are then followed.
func (b *builder) sortEarly(p Pipeline, lead, at int, order []orderKey) (_ Pipeline, served int) {
	const leastCost, leastRows = 150, 100 // for each row: about twice what sorting it takes
	bound := func(sym *Symbol) int {
		return lead + slices.IndexFunc(p[lead:at], func(op Op) bool { return slices.Contains(b.flowOf(op).binds, sym) })
	}
	from := bound(order[0].sym) + 1
	if from <= lead || b.plan.Writes || slices.ContainsFunc(p[lead:at], func(op Op) bool { _, ok := op.(*Slice); return ok }) {
		return p, 0
	}
	for from < at && !fansOut(p[from]) && IsPure(p[from]) && IsLight(p[from:from+1]) && !isCount(p[from]) {
		from++
	}
	early := estimated{rows: p[from-1].estimate().rows, growth: 1}
	if cost, _ := b.costOf(p[from:at], 1); cost < leastCost || early.rows < leastRows || !b.rules.on(ReuseOrder) || !b.rules.fire(SortEarly) {
		return p, 0
	}
	var inserted Pipeline
	sort := &Sort{estimated: early}
	for _, key := range order {
		if where := bound(key.sym); where < lead || where >= from {
			break
		}
		project := &Project{estimated: early, Sym: b.temporary(types.AnyType), Expr: key.expr()}
		inserted, sort.Keys = append(inserted, project), append(sort.Keys, SortKey{project.Sym, key.descending})
	}
	return slices.Insert(p, from, append(inserted, sort)...), len(sort.Keys)
}

func isCount(op Op) bool {
	_, ok := op.(*Count)
	return ok
}

// streamGroups is ordered aggregation. It finds a term that all rows of a group agree on and
// whose equal values come together, so that a group has ended when it changes.
func (b *builder) streamGroups(p Pipeline, at int, aggregate *Aggregate) Pipeline {
	lead := leaderBefore(p, at)
	if lead < 0 {
		return p
	}
	known := termsOf(p[max(lead-mostOrdered, 0):at])
	var runs []term
	switch op := p[lead].(type) {
	case *Sort:
		runs = []term{known.of(op.Keys[0].Sym)}
	case *NodeScan:
		runs = []term{{sym: op.Node}}
	case *UnionSeek:
		runs = []term{{sym: op.Var}}
	case *IndexSeek:
		runs = []term{{sym: op.Var}}
		for _, key := range op.keys {
			if n, _ := op.served([]orderKey{{term: term{op.Var, key}}}); n > 0 {
				runs = slices.Insert(runs, 1, term{op.Var, key})
			}
		}
	}
	for _, run := range runs {
		// An aggregation on the way keeps a run together, but may leave no symbol to read it from.
		key := slices.IndexFunc(aggregate.Keys, func(key *Symbol) bool { return known.of(key) == run })
		entity := slices.IndexFunc(aggregate.Keys, func(key *Symbol) bool { return known.of(key) == term{sym: run.sym} })
		if key < 0 && entity < 0 || !b.rules.fire(ReuseOrder) {
			continue
		}
		if key >= 0 {
			aggregate.Run = aggregate.Keys[key]
			return p
		}
		aggregate.Run = b.temporary(types.AnyType)
		project := &Project{Sym: aggregate.Run, Expr: term{aggregate.Keys[entity], run.key}.expr()}
		project.estimated = estimated{rows: p[at-1].estimate().rows, growth: 1}
		return slices.Insert(p, at, Op(project))
	}
	return p
}
