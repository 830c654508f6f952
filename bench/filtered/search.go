package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/bench/dataset"
	"graphd/bench/workload"
)

const (
	queryCount = 200
	neighbours = 10

	searchText = "CYPHER 25 MATCH (d:Document) SEARCH d IN (VECTOR INDEX embeddings FOR $vector WHERE d.percentile < $percent LIMIT $k) RETURN d.id"
	loadText   = "UNWIND $rows AS row CREATE (d:Document {id: row.id, percentile: row.percentile}) " +
		"WITH d, row CALL db.create.setNodeVectorProperty(d, 'embedding', row.vector)"
	indexText = "CYPHER 25 CREATE VECTOR INDEX embeddings FOR (d:Document) ON d.embedding WITH [d.percentile] " +
		"OPTIONS {indexConfig: {`vector.dimensions`: $dimensions, `vector.similarity_function`: 'cosine'}}"
)

// percentile has nothing to do with a document's vector or its place in the store.
func percentile(id int) int { return rand.New(rand.NewPCG(0, uint64(id))).IntN(100) }

// search is queries under one filter, with their true answers.
type search struct {
	percent, clients int
	vectors          [][]float64
	nearest          [][]int
}

func newSearches(c *dataset.Corpus) (searches []search) {
	vectors := make([][]float64, queryCount)
	for i := range vectors {
		vectors[i] = c.Vector(c.Documents + i)
	}
	for _, percent := range []int{1, 50} {
		nearest := c.NearestAmong(vectors, neighbours, func(id int) bool { return percentile(id) < percent })
		searches = append(searches, search{percent, 1, vectors, nearest}, search{percent, workload.Clients, vectors, nearest})
	}
	return searches
}

type client struct{ neo4j.DriverWithContext }

func connect(uri string) (client, error) {
	driver, err := neo4j.NewDriverWithContext(uri, neo4j.NoAuth())
	return client{driver}, err
}

func (c client) session(ctx context.Context) neo4j.SessionWithContext {
	return c.NewSession(ctx, neo4j.SessionConfig{DatabaseName: "neo4j", FetchSize: neo4j.FetchAll})
}

func query(ctx context.Context, session neo4j.SessionWithContext, text string, params map[string]any) ([]*neo4j.Record, error) {
	result, err := session.Run(ctx, text, params)
	records, err := neo4j.CollectWithContext(ctx, result, err)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text, err)
	}
	return records, nil
}

func (c client) load(ctx context.Context, corpus *dataset.Corpus) error {
	const batch = 1000
	session := c.session(ctx)
	defer session.Close(ctx)
	for first := 0; first < corpus.Documents; first += batch {
		var rows []any
		for id := first; id < min(first+batch, corpus.Documents); id++ {
			rows = append(rows, map[string]any{"id": id, "percentile": percentile(id), "vector": corpus.Vector(id)})
		}
		if _, err := query(ctx, session, loadText, map[string]any{"rows": rows}); err != nil {
			return err
		}
	}
	if _, err := query(ctx, session, indexText, map[string]any{"dimensions": dataset.Dimensions}); err != nil {
		return err
	}
	_, err := query(ctx, session, "CALL db.awaitIndexes(3600)", nil)
	return err
}

// result is searches a second, and the share of the true neighbours that they found.
type result struct{ rate, recall float64 }

// measure has each client go round the queries until the time is up, and together at least once.
func (c client) measure(ctx context.Context, s *search, d time.Duration) (result, error) {
	var mu sync.Mutex
	var clients sync.WaitGroup
	var failure error
	searches, found, began := 0, 0, time.Now()
	for i := range s.clients {
		clients.Go(func() {
			n, right, err := c.repeat(ctx, s, i*queryCount/s.clients, began.Add(d))
			mu.Lock()
			defer mu.Unlock()
			searches, found, failure = searches+n, found+right, errors.Join(failure, err)
		})
	}
	clients.Wait()
	return result{float64(searches) / time.Since(began).Seconds(), float64(found) / float64(searches*neighbours)}, failure
}

func (c client) repeat(ctx context.Context, s *search, first int, until time.Time) (searches, found int, _ error) {
	session := c.session(ctx)
	defer session.Close(ctx)
	for ; searches < queryCount/s.clients || time.Now().Before(until); searches++ {
		i := (first + searches) % queryCount
		records, err := query(ctx, session, searchText, map[string]any{"vector": s.vectors[i], "percent": s.percent, "k": neighbours})
		if err != nil {
			return searches, found, err
		}
		for _, id := range s.nearest[i] {
			if slices.ContainsFunc(records, func(r *neo4j.Record) bool { return r.Values[0] == int64(id) }) {
				found++
			}
		}
	}
	return searches, found, nil
}
