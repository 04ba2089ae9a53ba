package server

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const pom = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>ghsync</groupId><artifactId>test-server</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>` + Version + `</version></dependency>
  </dependencies>
</project>
`

var supportedJava = regexp.MustCompile(`version "(17|21)[."]`)

func javaPath() string {
	if home := os.Getenv("JAVA_HOME"); home != "" {
		return filepath.Join(home, "bin", "java")
	}
	return "java"
}

func checkJava(ctx context.Context) error {
	version, err := exec.CommandContext(ctx, javaPath(), "-version").CombinedOutput()
	if err != nil {
		return errors.New("no java found")
	}
	if !supportedJava.Match(version) {
		return errors.New("java is of another version: set JAVA_HOME")
	}
	if _, err := exec.LookPath("mvn"); err != nil {
		return errors.New("no mvn found")
	}
	return nil
}

// fetchJars returns the folder of the server's jars. Neo4j is under the GPL, so it
// is cached outside the checkout, and only ever run as a separate process.
func fetchJars(ctx context.Context) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	jars := filepath.Join(cache, "ghsync", "neo4j-"+Version)
	if _, err := os.Stat(jars); err == nil {
		return jars, nil
	}
	if err := os.MkdirAll(filepath.Dir(jars), 0o755); err != nil {
		return "", err
	}
	work, err := os.MkdirTemp(filepath.Dir(jars), "download-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(work)
	if err := os.WriteFile(filepath.Join(work, "pom.xml"), []byte(pom), 0o644); err != nil {
		return "", err
	}
	mvn := exec.CommandContext(ctx, "mvn", "-B", "-q", "dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=lib")
	mvn.Dir = work
	if out, err := mvn.CombinedOutput(); err != nil {
		return "", fmt.Errorf("downloading Neo4j with Maven: %w\n%s", err, out)
	}
	if err := os.Rename(filepath.Join(work, "lib"), jars); err != nil && !errors.Is(err, os.ErrExist) {
		return "", err
	}
	return jars, nil
}

func launchJava(ctx context.Context, address, password string, settings map[string]string) (p process, err error) {
	jars, err := fetchJars(ctx)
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
	admin := exec.CommandContext(ctx, javaPath(), "-cp", classPath, "org.neo4j.cli.AdminTool", "dbms", "set-initial-password", password)
	admin.Env = append(os.Environ(), "NEO4J_HOME="+home, "NEO4J_CONF="+filepath.Join(home, "conf"))
	if out, err := admin.CombinedOutput(); err != nil {
		return p, fmt.Errorf("setting the password: %w\n%s", err, out)
	}
	return runJava(home, classPath)
}

func writeConfig(dir string, settings map[string]string) error {
	var config strings.Builder
	for key, value := range settings {
		fmt.Fprintf(&config, "%s=%s\n", key, value)
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "neo4j.conf"), []byte(config.String()), 0o600)
}

func runJava(home, classPath string) (process, error) {
	args := []string{"-Xms1g", "-Xmx1g", "-cp", classPath}
	for _, opened := range []string{"java.nio", "java.io", "sun.nio.ch", "java.util.concurrent"} {
		args = append(args, "--add-opens=java.base/"+opened+"=ALL-UNNAMED")
	}
	args = append(args, "org.neo4j.server.CommunityEntryPoint",
		"--home-dir="+home, "--config-dir="+filepath.Join(home, "conf"), "--console-mode")
	console, err := os.Create(filepath.Join(home, "console.log"))
	if err != nil {
		return process{}, err
	}
	defer console.Close()
	java := exec.Command(javaPath(), args...)
	java.Stdout, java.Stderr = console, console
	dieWithParent(java)
	if err := java.Start(); err != nil {
		return process{}, err
	}
	exited := make(chan struct{})
	go func() {
		_ = java.Wait() // it ends by being killed
		close(exited)
	}()
	return process{
		exited: exited,
		log: func() string {
			text, _ := os.ReadFile(console.Name())
			return string(text)
		},
		stop: func() error {
			_ = java.Process.Kill() // fails only if it has ended already
			<-exited
			return os.RemoveAll(home)
		},
	}, nil
}
