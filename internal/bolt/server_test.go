package bolt

import (
	"strings"
	"testing"
)

func TestOldServersAreRefused(t *testing.T) {
	for agent, refused := range map[string]bool{
		"Neo4j/4.4.42": true, "Neo4j/5.0.0": true, "Neo4j/5.1.0": false, "Neo4j/5.26.30": false, "Neo4j/5.27-aura": false, "Neo4j/2026.08.1": false,
		"Neo4j/5.26.0 compatible (ArcadeDB 26.10.2)": false, "Other/1.0": false,
	} {
		if err := checkVersion(agent); (err != nil) != refused || refused && !strings.Contains(err.Error(), "5.1 or later") {
			t.Errorf("%s: got %v", agent, err)
		}
	}
}
