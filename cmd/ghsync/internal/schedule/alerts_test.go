package schedule

import (
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const (
	alertRules = "../../../../docs/examples/alerts.yaml"
	alertTests = "../../../../docs/examples/alerts_test.yaml"
)

// promtool runs Prometheus's own checker. Without it the test is skipped, except in CI.
func promtool(t *testing.T, input string, args ...string) {
	t.Helper()
	if _, err := exec.LookPath("promtool"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}

	cmd := exec.CommandContext(t.Context(), "promtool", args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Errorf("promtool %s: %v\n%s", strings.Join(args, " "), err, out)
	}
}

// metricsAtTheStart returns what /metrics says before any run.
func metricsAtTheStart() string {
	m := newMonitor([]Job{{Name: "mail"}})
	reply := httptest.NewRecorder()
	promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}).ServeHTTP(reply, httptest.NewRequest("GET", "/", nil))
	return reply.Body.String()
}

// findIn returns the first group of each match in a file. There must be some.
func findIn(t *testing.T, path, pattern string) (found []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(text, -1) {
		found = append(found, string(match[1]))
	}
	if found == nil {
		t.Fatalf("%s has no %s", path, pattern)
	}
	return found
}

func TestPromtoolAcceptsTheRulesAndTheMetrics(t *testing.T) {
	promtool(t, "", "check", "rules", alertRules)
	promtool(t, metricsAtTheStart(), "check", "metrics")
}

func TestTheAlertsFireWhenTheyShould(t *testing.T) {
	for _, alert := range findIn(t, alertRules, `- alert: (\w+)`) {
		findIn(t, alertTests, `- alertname: (`+alert+`)\s+eval_time: \w+\s+exp_alerts:`)
	}
	promtool(t, "", "test", "rules", alertTests)
}

// To promtool a misspelt series is just one that has no data.
func TestTheRulesNameSeriesThatExistFromTheStart(t *testing.T) {
	metrics := metricsAtTheStart()
	for _, series := range findIn(t, alertRules, `\b(ghsync_\w+)`) {
		if !strings.Contains(metrics, "\n"+series+"{") {
			t.Errorf("there is no series %s", series)
		}
	}
}
