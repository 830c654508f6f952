package main

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// results holds what was measured on one system, by the text of the statement.
type results map[string]result

type result struct {
	Median time.Duration `json:",omitempty"`
	Answer string        `json:",omitempty"` // of a read's first run
	Hits   []int64       `json:",omitempty"` // on the small shop and the large
	Error  string        `json:",omitempty"`
}

// measureTimes goes through the reads twice, then the writes, and keeps the second figures.
// So a JVM has run every kind of statement before any counts.
func (o *options) measureTimes(ctx context.Context, s system, statements []statement) (results, error) {
	measured, runs := results{}, 0
	return measured, o.withShop(ctx, s, o.scale, func(session neo4j.SessionWithContext) {
		for _, writes := range []bool{false, false, true, true} {
			for _, st := range statements {
				if st.writes() != writes || measured[st.text].Error != "" {
					continue
				}
				if !writes {
					runs = 0 // every system reads with the same parameters
				}
				measured[st.text] = o.timeOf(ctx, session, st, &runs)
			}
		}
	})
}

func (o *options) timeOf(ctx context.Context, session neo4j.SessionWithContext, st statement, runs *int) (r result) {
	const fewest = 3
	var times []time.Duration
	for began := time.Now(); time.Since(began) < o.timed || len(times) < fewest && time.Since(began) < o.limit/4; *runs++ {
		params, sent := st.parameters(*runs), time.Now()
		answer, err := session.Run(ctx, st.text, params, neo4j.WithTxTimeout(o.limit))
		records, err := neo4j.CollectWithContext(ctx, answer, err)
		if times = append(times, time.Since(sent)); err != nil {
			return result{Median: times[len(times)-1], Error: err.Error()}
		}
		if len(times) == 1 && !st.writes() {
			r.Answer = fmt.Sprintf("%d rows, digest %x", len(records), digest(listOf(len(records), func(i int) any { return records[i].Values })))
		}
	}
	slices.Sort(times)
	r.Median = times[len(times)/2]
	return r
}

// digest ignores the ids of entities, and the order of lists.
func digest(value any) (sum uint64) {
	switch v := value.(type) {
	case []any:
		for _, item := range v {
			sum += digest(item)
		}
	case map[string]any:
		for key, item := range v {
			sum += digest(key) * digest(item)
		}
	case neo4j.Node:
		sum = digest(v.Props)
	case neo4j.Relationship:
		sum = digest(v.Type) + digest(v.Props)
	case neo4j.Path:
		sum = digest(listOf(len(v.Nodes), func(i int) any { return v.Nodes[i] }))
	case time.Time:
		sum = uint64(v.UnixNano())
	default:
		h := fnv.New64a()
		fmt.Fprint(h, v)
		return h.Sum64()
	}
	return (sum ^ sum>>29) * 0x9e3779b97f4a7c15
}

func (o *options) measureWork(ctx context.Context, s system, statements []statement) (results, error) {
	measured := results{}
	for _, scale := range []int{o.scale / 4, o.scale} {
		err := o.withShop(ctx, s, scale, func(session neo4j.SessionWithContext) {
			for _, st := range statements {
				if r := measured[st.text]; !st.writes() && r.Error == "" {
					hits, err := o.hitsOf(ctx, session, st)
					if r.Hits = append(r.Hits, hits); err != nil {
						r.Error = err.Error()
					}
					measured[st.text] = r
				}
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return measured, nil
}

func (o *options) hitsOf(ctx context.Context, session neo4j.SessionWithContext, st statement) (int64, error) {
	answer, err := session.Run(ctx, "PROFILE "+st.text, st.parameters(0), neo4j.WithTxTimeout(o.limit))
	if err != nil {
		return 0, err
	}
	summary, err := answer.Consume(ctx)
	if err != nil {
		return 0, err
	}
	return totalHits(summary.Profile()), nil
}

func totalHits(plan neo4j.ProfiledPlan) (hits int64) {
	if plan == nil {
		return 0
	}
	for _, child := range plan.Children() {
		hits += totalHits(child)
	}
	return hits + plan.DbHits()
}
