package job_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"ghsync/job"
)

// Two triangles, joined by one light link.
const triangles = `source,target,weight
a,b,3
b,c,3
c,a,3
c,d,1
d,e,3
e,f,3
f,d,3
`

func ExampleRunner_Sync() {
	runner := job.Runner{Stdin: strings.NewReader(triangles)}
	result, err := runner.Sync(context.Background(), job.SyncOptions{Source: job.Source{Input: "-"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("nodes:", result.Summary.Nodes)
	fmt.Println("clusters:", result.Summary.Clusters)

	a, _ := result.Graph.Sum.Find("a")
	f, _ := result.Graph.Sum.Find("f")
	value, err := result.Tree.Value(a, f)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("minimum cut between a and f:", result.Graph.Scale.Format(value))
	// Output:
	// nodes: 6
	// clusters: 2
	// minimum cut between a and f: 1
}

func ExampleRunner_Verify() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "ghsync")
	if err != nil {
		log.Fatal(err)
	}
	stdin := job.Source{Input: "-"}

	runner := job.Runner{Stdin: strings.NewReader(triangles)}
	if _, err := runner.Sync(ctx, job.SyncOptions{Source: stdin, Output: folder}); err != nil {
		log.Fatal(err)
	}

	// The graph gains a link, so neither the stored tree nor the clusters are right for it.
	runner.Stdin = strings.NewReader(triangles + "c,d,1\n")
	verdict, err := runner.Verify(ctx, job.VerifyOptions{Source: stdin, Folder: folder})
	if err != nil {
		log.Fatal(err)
	}
	os.RemoveAll(folder)
	fmt.Println("correct:", verdict.OK)
	fmt.Println("differences:", verdict.Differences)
	// Output:
	// correct: false
	// differences: 2
}
