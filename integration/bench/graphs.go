package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"ghsync/connector"
	"ghsync/solver/generate"
)

// dataFile returns the path of a public graph.
func (b *bench) dataFile(name string) string { return filepath.Join(b.data, name+".csv.gz") }

// scratchFile returns a path in the folder that goes when the suite ends.
func (b *bench) scratchFile(name string) string { return filepath.Join(b.dir, name) }

// familyNames lists the generated families, except those that are made for the cactus.
func familyNames() (names []string) {
	for _, kind := range generate.Kinds() {
		if !strings.HasPrefix(kind.Name, "cactus") {
			names = append(names, kind.Name)
		}
	}
	return names
}

// generate writes a graph of a family to a file. Another process does that, so that the graph takes
// no memory in this one.
func (b *bench) generate(ctx context.Context, family string, nodes int, flags ...string) (path string, err error) {
	path = b.scratchFile(fmt.Sprint(family, nodes, ".csv"))
	args := append([]string{"generate", family, "--nodes", fmt.Sprint(nodes), "--output", path}, flags...)
	return path, b.ghsync.Command(ctx, args...).Run()
}

// publicOrGenerated returns the file of a public graph. For the name of a family, it generates a
// graph with the given number of nodes.
func (b *bench) publicOrGenerated(ctx context.Context, name string, nodes int) (path string, err error) {
	if slices.Contains(familyNames(), name) {
		return b.generate(ctx, name, nodes)
	}
	return b.dataFile(name), nil
}

func readGraph(ctx context.Context, path string) (*connector.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return connector.ReadFile(ctx, file, connector.FileOptions{})
}

// writeEdges writes a CSV file with the columns source and target, and count rows.
func writeEdges(path string, count int, line func(i int) string) error {
	var text strings.Builder
	text.WriteString("source,target\n")
	for i := range count {
		text.WriteString(line(i) + "\n")
	}
	return os.WriteFile(path, []byte(text.String()), 0o600)
}
