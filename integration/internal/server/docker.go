package server

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
)

func checkDocker(ctx context.Context) error {
	if _, err := exec.LookPath("docker"); err != nil {
		return errors.New("no docker found")
	}
	if exec.CommandContext(ctx, "docker", "info").Run() != nil {
		return errors.New("docker is not running")
	}
	return nil
}

func launchDocker(ctx context.Context, address, password string, opts Options) (process, error) {
	run := exec.CommandContext(ctx, "docker", dockerRunArgs(address, password, opts)...)
	var complaints strings.Builder
	run.Stderr = &complaints
	out, err := run.Output()
	if err != nil {
		return process{}, fmt.Errorf("docker run: %w\n%s", err, complaints.String())
	}
	c := container(strings.TrimSpace(string(out)))

	exited := make(chan struct{})
	go func() {
		c.wait()
		close(exited)
	}()
	return process{exited: exited, log: c.log, stop: c.remove}, nil
}

func dockerRunArgs(address, password string, opts Options) []string {
	const boltPort = "7687"
	args := []string{"run", "--detach", "--publish", address + ":" + boltPort}
	args = append(args, "--env", "NEO4J_AUTH="+User+"/"+password)

	// The image reads the setting a.b_c from the variable NEO4J_a_b__c.
	asVariable := strings.NewReplacer("_", "__", ".", "_")
	settings := neo4jSettings(address, opts)
	settings["server.memory.heap.max_size"] = "1g"
	for key, value := range settings {
		args = append(args, "--env", "NEO4J_"+asVariable.Replace(key)+"="+value)
	}
	return append(args, "neo4j:"+opts.Release.Version+"-community")
}

// container is the id of a Docker container.
type container string

// wait returns when the container has ended or is gone.
func (c container) wait() { _ = exec.Command("docker", "wait", string(c)).Run() }

func (c container) log() string {
	text, _ := exec.Command("docker", "logs", string(c)).CombinedOutput()
	return string(text)
}

func (c container) remove() error {
	return exec.Command("docker", "rm", "--force", "--volumes", string(c)).Run()
}
