package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

// java is the path of a Java runtime.
type java string

// findJava returns a runtime for a release of Neo4j. It looks in JAVA_HOME, on the PATH, and where
// Linux keeps other versions. It also insists on Maven, which downloads the release.
func findJava(ctx context.Context, release Release) (java, error) {
	if _, err := exec.LookPath("mvn"); err != nil {
		return "", errors.New("no mvn found")
	}
	preferred := []string{filepath.Join(os.Getenv("JAVA_HOME"), "bin", "java"), "java"}
	installed, _ := filepath.Glob("/usr/lib/jvm/*/bin/java") // The pattern is well formed.
	for _, path := range slices.Concat(preferred, installed) {
		if slices.Contains(release.javaVersions, java(path).majorVersion(ctx)) {
			return java(path), nil
		}
	}
	return "", fmt.Errorf("no Java of the versions %v found: set JAVA_HOME", release.javaVersions)
}

var javaVersion = regexp.MustCompile(`version "(\d+)`)

// majorVersion returns 0 if the runtime does not run.
func (j java) majorVersion(ctx context.Context) int {
	out, _ := exec.CommandContext(ctx, string(j), "-version").CombinedOutput()
	match := javaVersion.FindSubmatch(out)
	if match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}

// briefFlags suit a Java process that runs much code a few times each.
var briefFlags = []string{
	// The optimising compiler would cost more time than it saves.
	"-XX:TieredStopAtLevel=1",
	// Without that compiler, Java keeps only 48 MiB for compiled code.
	"-XX:ReservedCodeCacheSize=256m",
	"-XX:+UseSerialGC",
	// The classes come from a release, so checking their bytecode only delays the start.
	"-XX:+UnlockDiagnosticVMOptions",
	"-XX:-BytecodeVerificationRemote",
	// Large pages save page faults on Linux. Java on another system ignores the flag.
	"-XX:+IgnoreUnrecognizedVMOptions",
	"-XX:+UseTransparentHugePages",
}

// javaServer is a server that runs as a child process.
type javaServer struct {
	home   string // a temporary folder with its data
	cmd    *exec.Cmd
	exited chan struct{}
}

const consoleLog = "console.log"

// spawn starts a server with a heap of 1 GiB in its home folder. The arguments end with the main
// class and its own arguments.
func (j java) spawn(home, jars string, brief bool, args []string) (*javaServer, error) {
	flags := []string{"-Xms1g", "-Xmx1g", "-cp", classPath(jars)}
	if brief {
		flags = append(flags, briefFlags...)
	}
	console, err := os.Create(filepath.Join(home, consoleLog))
	if err != nil {
		return nil, err
	}
	defer console.Close()

	cmd := exec.Command(string(j), slices.Concat(flags, args)...)
	cmd.Dir = home
	cmd.Stdout = console
	cmd.Stderr = console
	dieWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}

	s := &javaServer{home: home, cmd: cmd, exited: make(chan struct{})}
	go func() {
		_ = cmd.Wait() // The server ends by being killed.
		close(s.exited)
	}()
	return s, nil
}

// classPath names all jars in a folder.
func classPath(jars string) string { return filepath.Join(jars, "*") }

func (s *javaServer) asProcess() process {
	return process{exited: s.exited, log: s.log, stop: s.stop}
}

func (s *javaServer) log() string {
	text, _ := os.ReadFile(filepath.Join(s.home, consoleLog))
	return string(text)
}

func (s *javaServer) kill() {
	_ = s.cmd.Process.Kill() // This fails only if the server has ended already.
	<-s.exited
}

func (s *javaServer) stop() error {
	s.kill()
	return os.RemoveAll(s.home)
}

// inNewHome calls start with a temporary folder, and removes the folder if start fails.
func inNewHome(prefix string, start func(home string) (process, error)) (process, error) {
	home, err := os.MkdirTemp("", prefix)
	if err != nil {
		return process{}, err
	}
	started, err := start(home)
	if err != nil {
		return process{}, errors.Join(err, os.RemoveAll(home))
	}
	return started, nil
}
