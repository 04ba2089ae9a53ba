package integration_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"io"
	"math/big"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"ghsync/integration/internal/server"
)

// writeCertificates makes an authority, ca.pem, and a certificate from it for loopback.
func writeCertificates(t *testing.T, dir string) {
	write := func(name, kind string, der []byte, err error) {
		must(t, err)
		must(t, os.WriteFile(filepath.Join(dir, name), pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: der}), 0o600))
	}
	caKey, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	must(t, err)
	from := time.Now().Add(-time.Hour)
	until := time.Now().Add(time.Hour)
	ca := &x509.Certificate{
		SerialNumber:          big.NewInt(1),
		Subject:               pkix.Name{CommonName: "test authority"},
		NotBefore:             from,
		NotAfter:              until,
		IsCA:                  true,
		BasicConstraintsValid: true,
		KeyUsage:              x509.KeyUsageCertSign,
	}
	leaf := &x509.Certificate{
		SerialNumber: big.NewInt(2),
		Subject:      pkix.Name{CommonName: "test server"},
		NotBefore:    from,
		NotAfter:     until,
		IPAddresses:  []net.IP{net.IPv4(127, 0, 0, 1)},
	}
	der, err := x509.CreateCertificate(rand.Reader, ca, ca, &caKey.PublicKey, caKey)
	write("ca.pem", "CERTIFICATE", der, err)
	der, err = x509.CreateCertificate(rand.Reader, leaf, ca, &key.PublicKey, caKey)
	write("public.crt", "CERTIFICATE", der, err)
	der, err = x509.MarshalPKCS8PrivateKey(key)
	write("private.key", "PRIVATE KEY", der, err)
}

func get(address, path string) (status int, body string) {
	response, err := (&http.Client{Timeout: 5 * time.Second}).Get("http://" + address + path)
	if err != nil {
		return 0, ""
	}
	defer func() { _ = response.Body.Close() }()
	text, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(text)
}

// These share one server, since each restart takes seconds.
func TestRestartsAndServerSettings(t *testing.T) {
	long(t)
	db := ownDatabase(t, server.Options{})
	db.loadShifting()
	db.expect(0, inBatches)
	certificates := t.TempDir()
	writeCertificates(t, certificates)

	t.Run("a crash in the middle of a write", func(t *testing.T) {
		db := on(t, db.server)
		writes := 0
		restarted := make(chan error, 1)
		crashing := db.through(func(sent []byte) verdict {
			writes += strings.Count(string(sent), "job += $properties, job.leaseUntil")
			if writes == 3 {
				writes++
				restarted <- db.server.Restart(t.Context(), nil)
			}
			return pass
		})
		got := db.survives(db.queries(), 1, func() {
			crashing.expect(0, mail(words("--weight weight --batch-size 12 --lease 2s")...), "lost the server")
			requireStarted(t, <-restarted)
		})
		if got != "new" {
			t.Errorf("the queries said %s", got)
		}
	})
	t.Run("a schedule", func(t *testing.T) {
		on(t, db.server).checkSchedule(map[string]string{
			"server.bolt.tls_level": "OPTIONAL", "dbms.ssl.policy.bolt.enabled": "true",
			"dbms.ssl.policy.bolt.base_directory": certificates, "dbms.ssl.policy.bolt.client_auth": "NONE",
		})
	})
	t.Run("TLS", func(t *testing.T) {
		db := on(t, db.server)
		address := strings.TrimPrefix(db.server.URI, "neo4j")
		db.endLease()
		db.expect(0, mail("--uri", "neo4j+s"+address, "--ca-file", filepath.Join(certificates, "ca.pem")))
		db.expect(0, mail("--uri", "neo4j+ssc"+address), "0 changes")
		db.expect(1, mail("--uri", "bolt+s"+address), "--ca-file", "unknown authority")
	})
	t.Run("a read-only database", func(t *testing.T) {
		db := on(t, db.server)
		readOnly := map[string]string{"server.databases.default_to_read_only": "true"}
		requireStarted(t, db.server.Restart(t.Context(), readOnly))
		// The solver would refuse these weights, with another code, if it were reached.
		db.expect(1, mail("--weight", "v", "--default-weight", "0.5", "--algorithm", "tree-packing"), "read-only")
		db.expect(0, mail("--dry-run"))
	})
}

// checkSchedule has a scheduled ghsync live through failures and a restart with the settings.
func (db *database) checkSchedule(settings map[string]string) {
	t := db.T
	address, err := server.FreeAddress()
	must(t, err)
	_, port, _ := net.SplitHostPort(address)
	everySecond := []string{"--schedule", "@every 1s", "--listen", port, "--lease", "2s", "--timeout", "10s"}
	cmd, wait := db.start(append(everySecond, inBatches...)...)
	healthIs := func(want int) func() bool {
		return func() bool {
			status, _ := get(address, "/healthz")
			return status == want
		}
	}
	metrics := func() string {
		_, body := get(address, "/metrics")
		return body
	}
	eventually(t, "a run has succeeded", func() bool {
		return regexp.MustCompile(`ghsync_runs_total{name="default",result="success"} [1-9]`).MatchString(metrics())
	})
	for _, name := range []string{
		"ghsync_last_success_timestamp_seconds",
		`ghsync_phase_seconds{name="default",phase="tree"}`,
		`ghsync_changes{name="default"} 0`,
	} {
		body := metrics()
		overlap := !strings.Contains(body, `result="busy"} 0`)
		if !strings.Contains(body, name) || strings.Contains(body, db.server.Password) || overlap {
			t.Errorf("no %s, or the password, or an overlap in\n%s", name, body)
		}
	}
	db.query("MATCH ()-[r:MAILED]->() SET r.weight = -1")
	eventually(t, "a run has failed", healthIs(http.StatusServiceUnavailable))
	requireStarted(t, db.server.Restart(t.Context(), settings))
	db.shift(2)
	eventually(t, "a run has succeeded again", healthIs(http.StatusOK))
	must(t, cmd.Process.Signal(syscall.SIGTERM))
	o := wait()
	if o.code != 0 || db.leaseRuns() {
		t.Errorf("exit code %d, or the job is still held: %s", o.code, o.stderr)
	}
	db.expect(0, words("verify"))
}
