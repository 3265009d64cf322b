package instance_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/bdmst/bdmst/model/instance"
)

func ExampleRead() {
	file := "From;To;Cost\nDepot;Mill;12,5\nMill;School;8\nMill;Depot;14\n"
	in, err := instance.Read(strings.NewReader(file), instance.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Description)
	fmt.Println(in.Warnings[0])
	for e := range in.Graph.Edges() {
		fmt.Println(in.Graph.Label(e.U), in.Graph.Label(e.V), e.Weight)
	}
	// Output:
	// edge list separated by semicolons, weights from "Cost", decimal commas
	// merged 1 repeated edge, in either direction, keeping the cheapest of each
	// Depot Mill 12.5
	// Mill School 8
}

func ExampleSparse() {
	g, err := instance.Sparse(100, 300, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Order(), "vertices,", g.Size(), "edges")
	// Output: 100 vertices, 300 edges
}
