package server

import (
	"context"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// neo4jSettings returns the lines of neo4j.conf for a server that clients reach at an address.
func neo4jSettings(address string, opts Options) map[string]string {
	settings := map[string]string{
		"server.bolt.enabled":            "true",
		"server.bolt.advertised_address": address,
		"server.http.enabled":            "false",
		"server.https.enabled":           "false",
		"server.memory.pagecache.size":   "512m",
		"db.tx_log.preallocate":          "false",
		"dbms.security.auth_enabled":     "true",
		"dbms.usage_report.enabled":      "false",
	}
	if opts.Brief {
		// The server would plan every statement anew each time that a test fills or empties it.
		settings["dbms.cypher.min_replan_interval"] = "24h"
	}
	maps.Copy(settings, opts.Release.settings)
	maps.Copy(settings, opts.Settings)
	return settings
}

// pom is a Maven project that depends on a version of Neo4j.
const pom = `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>ghsync</groupId><artifactId>test-server</artifactId><version>1</version>
  <dependencies>
    <dependency><groupId>org.neo4j</groupId><artifactId>neo4j</artifactId><version>%s</version></dependency>
  </dependencies>
</project>
`

// fetchNeo4j returns the folder of the server's jars. Neo4j is under the GPL, so it
// is only ever run as a separate process.
func fetchNeo4j(ctx context.Context, version string) (string, error) {
	return cached("neo4j-"+version, func(work string) (string, error) {
		project := fmt.Appendf(nil, pom, version)
		if err := os.WriteFile(filepath.Join(work, "pom.xml"), project, 0o644); err != nil {
			return "", err
		}
		mvn := exec.CommandContext(ctx, "mvn", "-B", "-q",
			"dependency:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=lib")
		mvn.Dir = work
		if out, err := mvn.CombinedOutput(); err != nil {
			return "", fmt.Errorf("downloading Neo4j with Maven: %w\n%s", err, out)
		}
		return "lib", nil
	})
}

// installation is a Neo4j in a home folder. It can be started again after a crash.
type installation struct {
	java      java
	jars      string
	mainClass string
	home      string
	settings  map[string]string
	brief     bool
}

func (j java) launchNeo4j(ctx context.Context, address, password string, opts Options) (process, error) {
	jars, err := fetchNeo4j(ctx, opts.Release.Version)
	if err != nil {
		return process{}, err
	}
	settings := neo4jSettings(address, opts)
	settings["server.default_listen_address"] = "127.0.0.1"
	settings["server.bolt.listen_address"] = address

	return inNewHome("ghsync-neo4j-", func(home string) (process, error) {
		neo := installation{
			java:      j,
			jars:      jars,
			mainClass: opts.Release.mainClass,
			home:      home,
			settings:  settings,
			brief:     opts.Brief,
		}
		// Without its config file, the server would start with usage reports on.
		if err := neo.writeConfig(); err != nil {
			return process{}, err
		}
		if err := neo.setPassword(ctx, password); err != nil {
			return process{}, err
		}
		return neo.start()
	})
}

func (neo installation) configDir() string { return filepath.Join(neo.home, "conf") }

func (neo installation) writeConfig() error {
	var config strings.Builder
	for key, value := range neo.settings {
		fmt.Fprintf(&config, "%s=%s\n", key, value)
	}
	if err := os.MkdirAll(neo.configDir(), 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(neo.configDir(), "neo4j.conf"), []byte(config.String()), 0o600)
}

func (neo installation) setPassword(ctx context.Context, password string) error {
	args := []string{"-cp", classPath(neo.jars), "org.neo4j.cli.AdminTool", "dbms", "set-initial-password", password}
	admin := exec.CommandContext(ctx, string(neo.java), slices.Concat(briefFlags, args)...)
	admin.Env = append(os.Environ(), "NEO4J_HOME="+neo.home, "NEO4J_CONF="+neo.configDir())
	if out, err := admin.CombinedOutput(); err != nil {
		return fmt.Errorf("setting the password: %w\n%s", err, out)
	}
	return nil
}

func (neo installation) start() (process, error) {
	var args []string
	for _, javaPackage := range []string{"java.nio", "java.io", "sun.nio.ch", "java.util.concurrent"} {
		args = append(args, "--add-opens=java.base/"+javaPackage+"=ALL-UNNAMED")
	}
	args = append(args, neo.mainClass, "--home-dir="+neo.home, "--config-dir="+neo.configDir(), "--console-mode")
	running, err := neo.java.spawn(neo.home, neo.jars, neo.brief, args)
	if err != nil {
		return process{}, err
	}

	started := running.asProcess()
	started.restart = func(settings map[string]string) (process, error) {
		running.kill()
		maps.Copy(neo.settings, settings)
		if err := neo.writeConfig(); err != nil {
			return process{}, err
		}
		return neo.start()
	}
	return started, nil
}
