package connector_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"ghsync/connector"
)

// Two rows join north and south, so their weights add up to one edge. Each month is a window.
func ExampleReadFile() {
	file := strings.NewReader(`source,target,weight,time
north,south,2,2025-01-06
south,north,1.5,2025-02-03
south,west,4,2025-02-10
`)
	options := connector.FileOptions{Rules: connector.Rules{Window: "1mo"}}
	g, err := connector.ReadFile(context.Background(), file, options)
	if err != nil {
		log.Fatal(err)
	}

	for edge := range g.Sum.Edges() {
		fmt.Println(g.Sum.Name(edge.U), g.Sum.Name(edge.V), g.Scale.Format(edge.Weight))
	}
	for _, window := range g.Windows {
		fmt.Println("edges in the month from", window.Label+":", len(window.Edges))
	}
	// Output:
	// west south 4
	// north south 3.5
	// edges in the month from 2025-01-01: 1
	// edges in the month from 2025-02-01: 2
}
