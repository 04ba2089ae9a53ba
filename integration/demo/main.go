// Demo starts a throwaway Neo4j, loads a made-up company's mail, syncs it, and
// asks the result some questions in Cypher. Without a way to start Neo4j it runs
// the same job from a file.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"ghsync/integration/internal/program"
	"ghsync/integration/internal/server"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

// demo is a built ghsync, and the folder in which it runs.
type demo struct {
	ghsync program.Program
	dir    string
}

func run(ctx context.Context) error {
	dir, err := os.MkdirTemp("", "ghsync-demo-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	ghsync, err := program.Build(ctx, dir)
	if err != nil {
		return err
	}
	d := demo{ghsync: ghsync, dir: dir}
	if err := d.show(ctx, "generate company --output mail.csv"); err != nil {
		return err
	}

	fmt.Println("\nStarting a throwaway Neo4j. The first time, this downloads it.")
	neo, err := server.Start(ctx, server.Options{Brief: true})
	if errors.Is(err, server.ErrUnavailable) {
		fmt.Printf("No database here: %v.\nThe same job runs from a file instead.\n", err)
		return d.fromFile(ctx)
	}
	if err != nil {
		return err
	}
	err = d.inDatabase(ctx, neo)
	return errors.Join(err, neo.Stop())
}

func (d demo) fromFile(ctx context.Context) error {
	return d.show(ctx,
		"--input mail.csv --output out",
		"verify --input mail.csv --output out",
		"cut --input mail.csv branch-03 research-01",
		"bottlenecks --input mail.csv --limit 2",
	)
}

func (d demo) inDatabase(ctx context.Context, neo *server.Server) error {
	const sync = "--label Person --rel MAILED --key name --time time"
	d.ghsync.Env = neo.Env()
	err := d.show(ctx,
		"load --input mail.csv --label Person --rel MAILED",
		sync,
		sync, // The second sync shows that nothing is written twice.
		"verify",
		"queries value --plain",
		"queries value --run --param a=branch-03 --param b=research-01",
	)
	if err != nil {
		return err
	}
	return d.tell(ctx, neo.Driver)
}

// show runs ghsync once per line of arguments, as if they were typed.
func (d demo) show(ctx context.Context, lines ...string) error {
	for _, line := range lines {
		fmt.Println("\n$ ghsync", line)
		cmd := d.ghsync.Command(ctx, strings.Fields(line)...)
		cmd.Dir = d.dir
		cmd.Stdout = os.Stdout
		cmd.Stderr = os.Stderr
		if err := cmd.Run(); err != nil {
			return err
		}
	}
	return nil
}
