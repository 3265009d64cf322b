package formulations_test

import (
	"fmt"
	"log"
	"os"

	"github.com/bdmst/bdmst/formulations"
	"github.com/bdmst/bdmst/model"
)

func Example() {
	g, err := model.NewSparse([]string{"Depot", "Mill", "Farm"}, []model.Edge{{U: 0, V: 1, Weight: 12}, {U: 1, V: 2, Weight: 19}, {U: 0, V: 2, Weight: 40}})
	if err != nil {
		log.Fatal(err)
	}
	f, err := formulations.Lookup("mtz")
	if err != nil {
		log.Fatal(err)
	}
	m, err := f.Build(model.Problem{Graph: g, Rooted: true, Hops: 2})
	if err != nil {
		log.Fatal(err)
	}
	for _, term := range m.Edge(1, 2) {
		fmt.Println("Mill-Farm is used by", m.Column(term.Column).Name)
	}
	if err := m.WriteLP(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Mill-Farm is used by x_3_2
	// Mill-Farm is used by x_2_3
	// \ Formulation mtz: the lightest spanning tree of depth at most 2 from vertex 1.
	// \ vertex 1: "Depot"
	// \ vertex 2: "Mill"
	// \ vertex 3: "Farm"
	// Minimize
	//  obj: + 12 x_1_2 + 19 x_3_2 + 40 x_1_3 + 19 x_2_3 + 0 y_1 + 0 y_2 + 0 y_3
	// Subject To
	//  in_2: + x_1_2 + x_3_2 = 1
	//  in_3: + x_1_3 + x_2_3 = 1
	//  order_1_2: + y_1 - y_2 + 3 x_1_2 <= 2
	//  order_3_2: + y_3 - y_2 + 3 x_3_2 <= 2
	//  order_1_3: + y_1 - y_3 + 3 x_1_3 <= 2
	//  order_2_3: + y_2 - y_3 + 3 x_2_3 <= 2
	// Bounds
	//  0 <= y_1 <= 2
	//  0 <= y_2 <= 2
	//  0 <= y_3 <= 2
	// Binaries
	//  x_1_2 x_3_2 x_1_3 x_2_3
	// End
}
