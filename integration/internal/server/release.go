package server

// Release is a version of a server, with all that differs in starting it.
type Release struct {
	Version string

	mainClass    string
	javaVersions []int             // the major versions of Java that it runs on
	settings     map[string]string // lines of neo4j.conf that only this release needs
}

// The releases that are tested.
var (
	// LongTerm is the Neo4j with long-term support.
	LongTerm = Release{
		Version:      "5.26.30",
		mainClass:    "org.neo4j.server.CommunityEntryPoint",
		javaVersions: []int{17, 21},
	}

	// Newest is a Neo4j that speaks Cypher 25.
	Newest = Release{
		Version:      "2026.08.1",
		mainClass:    "org.neo4j.server.Neo4jCommunity",
		javaVersions: []int{21, 25},
		settings: map[string]string{
			"server.fleet_discovery.enabled": "false",
			"dbms.fleet_manager.enabled":     "false",
			"db.query.default_language":      "CYPHER_25",
		},
	}

	// ArcadeDB is another database that speaks Bolt and Cypher. It brings its own Java.
	ArcadeDB = Release{
		Version:   "26.10.2.post1",
		mainClass: "com.arcadedb.server.ArcadeDBServer",
	}
)

func (r Release) isArcadeDB() bool { return r.Version == ArcadeDB.Version }
