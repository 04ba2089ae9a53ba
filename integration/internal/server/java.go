package server

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const pom = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>ghsync</groupId><artifactId>test-server</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>%s</version></dependency>
  </dependencies>
</project>
`

var javaVersion = regexp.MustCompile(`version "(\d+)`)

// java is the path of a Java runtime.
type java string

// findJava looks in JAVA_HOME, on the PATH, and where Linux keeps other versions.
func findJava(ctx context.Context, release Release) (java, error) {
	if _, err := exec.LookPath("mvn"); err != nil {
		return "", errors.New("no mvn found")
	}
	installed, _ := filepath.Glob("/usr/lib/jvm/*/bin/java")
	for _, path := range append([]string{filepath.Join(os.Getenv("JAVA_HOME"), "bin", "java"), "java"}, installed...) {
		out, _ := exec.CommandContext(ctx, path, "-version").CombinedOutput()
		if match := javaVersion.FindSubmatch(out); match != nil {
			if major, _ := strconv.Atoi(string(match[1])); slices.Contains(release.java, major) {
				return java(path), nil
			}
		}
	}
	return "", fmt.Errorf("no Java of the versions %v found: set JAVA_HOME", release.java)
}

// cached returns a folder outside the checkout, which download fills the first time: it
// gets a folder to work in, and returns the part of that to keep.
func cached(name string, download func(work string) (keep string, err error)) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(cache, "ghsync", name)
	if _, err := os.Stat(dir); err == nil {
		return dir, nil
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o755); err != nil {
		return "", err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), "download-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	keep, err := download(work)
	if err != nil {
		return "", err
	}
	if err := os.Rename(filepath.Join(work, keep), dir); err != nil && !errors.Is(err, os.ErrExist) {
		return "", err
	}
	return dir, nil
}

// fetchJars returns the folder of the server's jars. Neo4j is under the GPL, so it
// is only ever run as a separate process.
func fetchJars(ctx context.Context, version string) (string, error) {
	return cached("neo4j-"+version, func(work string) (string, error) {
		if err := os.WriteFile(filepath.Join(work, "pom.xml"), fmt.Appendf(nil, pom, version), 0o644); err != nil {
			return "", err
		}
		mvn := exec.CommandContext(ctx, "mvn", "-B", "-q", "dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=lib")
		mvn.Dir = work
		if out, err := mvn.CombinedOutput(); err != nil {
			return "", fmt.Errorf("downloading Neo4j with Maven: %w\n%s", err, out)
		}
		return "lib", nil
	})
}

func (j java) launch(ctx context.Context, address, password string, opts Options) (p process, err error) {
	settings := opts.Settings
	jars, err := fetchJars(ctx, opts.Release.Version)
	if err != nil {
		return p, err
	}
	home, err := os.MkdirTemp("", "ghsync-neo4j-")
	if err != nil {
		return p, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, os.RemoveAll(home))
		}
	}()
	settings["server.default_listen_address"] = "127.0.0.1"
	settings["server.bolt.listen_address"] = address
	// Without its config file the server would start with usage reports on.
	if err := writeConfig(filepath.Join(home, "conf"), settings); err != nil {
		return p, err
	}
	classPath := filepath.Join(jars, "*")
	admin := exec.CommandContext(ctx, string(j), "-XX:TieredStopAtLevel=1", "-cp", classPath, "org.neo4j.cli.AdminTool", "dbms", "set-initial-password", password)
	admin.Env = append(os.Environ(), "NEO4J_HOME="+home, "NEO4J_CONF="+filepath.Join(home, "conf"))
	if out, err := admin.CombinedOutput(); err != nil {
		return p, fmt.Errorf("setting the password: %w\n%s", err, out)
	}
	return j.run(home, classPath, opts)
}

func writeConfig(dir string, settings map[string]string) error {
	var config strings.Builder
	for key, value := range settings {
		fmt.Fprintf(&config, "%s=%s\n", key, value)
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "neo4j.conf"), []byte(config.String()), 0o600)
}

func (j java) run(home, classPath string, opts Options) (process, error) {
	var args []string
	for _, opened := range []string{"java.nio", "java.io", "sun.nio.ch", "java.util.concurrent"} {
		args = append(args, "--add-opens=java.base/"+opened+"=ALL-UNNAMED")
	}
	p, kill, err := j.spawn(home, classPath, opts, append(args, opts.Release.mainClass,
		"--home-dir="+home, "--config-dir="+filepath.Join(home, "conf"), "--console-mode"))
	p.restart = func(settings map[string]string) (process, error) {
		kill()
		maps.Copy(opts.Settings, settings)
		if err := writeConfig(filepath.Join(home, "conf"), opts.Settings); err != nil {
			return process{}, err
		}
		return j.run(home, classPath, opts)
	}
	return p, err
}

// spawn starts a server with a heap of 1 GiB in its home folder, which goes when it is stopped.
func (j java) spawn(home, classPath string, opts Options, more []string) (p process, kill func(), err error) {
	args := []string{"-Xms1g", "-Xmx1g", "-cp", classPath}
	if opts.Brief {
		args = append(args, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
	}
	console, err := os.Create(filepath.Join(home, "console.log"))
	if err != nil {
		return p, nil, err
	}
	defer console.Close()
	cmd := exec.Command(string(j), append(args, more...)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = home, console, console
	dieWithParent(cmd)
	if err := cmd.Start(); err != nil {
		return p, nil, err
	}
	exited := make(chan struct{})
	go func() {
		_ = cmd.Wait() // it ends by being killed
		close(exited)
	}()
	kill = func() {
		_ = cmd.Process.Kill() // fails only if it has ended already
		<-exited
	}
	return process{
		exited: exited,
		log: func() string {
			text, _ := os.ReadFile(console.Name())
			return string(text)
		},
		stop: func() error {
			kill()
			return os.RemoveAll(home)
		},
	}, kill, nil
}
