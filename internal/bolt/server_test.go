package bolt

import (
	"strings"
	"testing"
)

func TestOldServersAreRefused(t *testing.T) {
	for _, agent := range []string{"Neo4j/4.4.42", "Neo4j/5.0.0"} {
		err := checkVersion(agent)
		if err == nil || !strings.Contains(err.Error(), "5.1 or later") {
			t.Errorf("%s: got %v", agent, err)
		}
	}
}

func TestNewAndUnknownServersAreAccepted(t *testing.T) {
	agents := []string{
		"Neo4j/5.1.0",
		"Neo4j/5.26.30",
		"Neo4j/5.27-aura",
		"Neo4j/2026.08.1",
		"Neo4j/5.26.0 compatible (ArcadeDB 26.10.2)",
		"Other/1.0",
	}
	for _, agent := range agents {
		if err := checkVersion(agent); err != nil {
			t.Errorf("%s: got %v", agent, err)
		}
	}
}
