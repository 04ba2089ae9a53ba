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
	settings := opts.Settings
	settings["server.memory.heap.max_size"] = "1g"
	args := []string{"run", "--detach", "--publish", address + ":7687", "--env", "NEO4J_AUTH=" + User + "/" + password}
	asVariable := strings.NewReplacer("_", "__", ".", "_")
	for key, value := range settings {
		args = append(args, "--env", "NEO4J_"+asVariable.Replace(key)+"="+value)
	}
	var complaints strings.Builder
	run := exec.CommandContext(ctx, "docker", append(args, "neo4j:"+opts.Release.Version+"-community")...)
	run.Stderr = &complaints
	out, err := run.Output()
	if err != nil {
		return process{}, fmt.Errorf("docker run: %w\n%s", err, complaints.String())
	}
	container := strings.TrimSpace(string(out))
	exited := make(chan struct{})
	go func() {
		_ = exec.Command("docker", "wait", container).Run() // ends with the container either way
		close(exited)
	}()
	return process{
		exited: exited,
		log: func() string {
			text, _ := exec.Command("docker", "logs", container).CombinedOutput()
			return string(text)
		},
		stop: func() error { return exec.Command("docker", "rm", "--force", "--volumes", container).Run() },
	}, nil
}
