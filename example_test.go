package graphd_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd"
)

func Example() {
	ctx := context.Background()
	db, err := graphd.Open(graphd.Options{}) // with Dir it is kept on disk
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	_, err = db.Exec(ctx, "CREATE (a:Person {name: $name}) FOREACH (f IN $friends | CREATE (a)-[:KNOWS]->(:Person {name: f}))",
		graphd.Params{"name": "Ada", "friends": []string{"Mary", "Charles"}})
	if err != nil {
		panic(err)
	}
	for row, err := range db.Query(ctx, "MATCH (a)-[:KNOWS]->(b) RETURN a.name, b ORDER BY b.name", nil) {
		var name string
		var friend graphd.Node
		if err == nil {
			err = row.Scan(&name, &friend)
		}
		if err != nil {
			panic(err)
		}
		fmt.Println(name, "knows", friend.Properties["name"])
	}
	// Output:
	// Ada knows Charles
	// Ada knows Mary
}

func ExampleDB_Begin() {
	ctx := context.Background()
	db, _ := graphd.Open(graphd.Options{})
	defer db.Close()
	_, _ = db.Exec(ctx, "CREATE CONSTRAINT FOR (s:Seat) REQUIRE s.number IS UNIQUE", nil)

	book := func(seats ...int) error {
		tx, err := db.Begin(ctx)
		if err != nil {
			return err
		}
		defer tx.Rollback()
		for _, seat := range seats {
			if _, err := tx.Exec(ctx, "CREATE (:Seat {number: $seat})", graphd.Params{"seat": seat}); err != nil {
				return err
			}
		}
		return tx.Commit()
	}
	fmt.Println(book(1, 2))
	if failure, ok := errors.AsType[*graphd.Error](book(3, 2)); ok {
		fmt.Println(failure.Code)
	}
	fmt.Println(book(3))
	// Output:
	// <nil>
	// Neo.ClientError.Schema.ConstraintValidationFailed
	// <nil>
}

func ExampleDB_URI() {
	ctx := context.Background()
	db, _ := graphd.Open(graphd.Options{Bolt: "127.0.0.1:0"})
	defer db.Close()
	_, _ = db.Exec(ctx, "CREATE (:Greeting {text: 'hello'})", nil)

	driver, _ := neo4j.NewDriverWithContext(db.URI(), neo4j.NoAuth())
	defer driver.Close(ctx)
	result, err := neo4j.ExecuteQuery(ctx, driver, "MATCH (g:Greeting) RETURN g.text", nil, neo4j.EagerResultTransformer)
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Records[0].Values[0])
	// Output: hello
}

func ExampleDB_Use() {
	ctx := context.Background()
	db, _ := graphd.Open(graphd.Options{})
	defer db.Close()
	_ = db.ExecScript(ctx, "UNWIND range(1, 3) AS i CREATE (:Item); CREATE DATABASE try CLONE neo4j")

	branch := db.Use("try")
	_, _ = branch.Exec(ctx, "MATCH (i:Item) DELETE i", nil)
	for _, each := range []*graphd.DB{db, branch} {
		for row, err := range each.Query(ctx, "MATCH (i:Item) RETURN count(i) AS items", nil) {
			fmt.Println(row.Get("items"), err)
		}
	}
	// Output:
	// 3 <nil>
	// 0 <nil>
}
