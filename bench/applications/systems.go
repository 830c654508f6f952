package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	peer "graphd/compat/neo4j"
	"graphd/compat/process"
)

// system starts an empty server that syncs every commit to a folder.
type system struct {
	name  string
	start func(ctx context.Context, o *options, folder string) (uri string, stop func() error, err error)
}

// systems has graphd first.
var systems = []system{{"graphd", startGraphd}, neo4jAt(peer.LTS), neo4jAt(peer.Current)}

func startGraphd(ctx context.Context, o *options, folder string) (string, func() error, error) {
	return process.StartGraphd(ctx, o.graphd, folder)
}

func neo4jAt(release peer.Release) system {
	return system{"neo4j-" + string(release), func(ctx context.Context, o *options, folder string) (string, func() error, error) {
		server, err := peer.Start(ctx, peer.Options{
			Release: release, DataDir: folder, Heap: "2g", PageCache: "1g", QuickJIT: o.work,
			Settings: map[string]string{"db.transaction.monitor.check.interval": "250ms"}, // so that a time limit holds
		})
		if err != nil {
			return "", nil, err
		}
		return server.URI(), server.Stop, nil
	}}
}

// withShop runs use on a new server that holds the shop.
func (o *options) withShop(ctx context.Context, s system, scale int, use func(neo4j.SessionWithContext)) (err error) {
	folder, err := os.MkdirTemp(o.cache, "store")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	uri, stop, err := s.start(ctx, o, folder)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stop()) }()
	driver, err := neo4j.NewDriverWithContext(uri, neo4j.NoAuth())
	if err != nil {
		return err
	}
	defer driver.Close(ctx)
	session := driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: "neo4j", FetchSize: neo4j.FetchAll})
	log.Printf("%s: loading the shop at scale %d", s.name, scale)
	if err := load(ctx, session, scale); err != nil {
		return err
	}
	log.Printf("%s: measuring", s.name)
	use(session)
	return ctx.Err()
}

func load(ctx context.Context, session neo4j.SessionWithContext, scale int) error {
	for _, step := range parse(shop, regexp.MustCompile("")) {
		result, err := session.Run(ctx, step.text, map[string]any{"scale": scale})
		if _, err = neo4j.CollectWithContext(ctx, result, err); err != nil {
			return fmt.Errorf("%s: %w", step.text, err)
		}
	}
	return nil
}
