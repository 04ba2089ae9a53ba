package schedule

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/rs/zerolog"

	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/job/drift"
)

func TestTimes(t *testing.T) {
	// In 2026 Berlin skips 02:00 to 03:00 on Sunday 29 March.
	// Santiago skips 00:00 to 01:00 on 6 September.
	for _, c := range []struct{ line, from, want string }{
		{"CRON_TZ=Europe/Berlin 30 2 * * *", "2026-03-28", "03-28 01:30 03-29 01:00 03-30 00:30"},
		{"CRON_TZ=Europe/Berlin 0,30 2,3 29 3 *", "2026-01-01", "03-29 01:00 03-29 01:30 03-29 00:00"},
		{"CRON_TZ=Europe/Berlin 30 2 * * 1", "2026-03-28", "03-30 00:30 04-06 00:30 04-13 00:30"},
		{"CRON_TZ=America/Santiago @daily", "2026-09-05", "09-05 04:00 09-06 04:00 09-07 03:00"},
		{"0 3 * * 7", "2026-03-23", "03-29 03:00 04-05 03:00 04-12 03:00"},
		{"0 3 * * 6-7", "2026-03-23", "03-28 03:00 03-29 03:00 04-04 03:00"},
		{"0 3 * * sat-7", "2026-03-23", "03-28 03:00 03-29 03:00 04-04 03:00"},
		{"0 3 * * 3-7/4", "2026-03-23", "03-25 03:00 03-29 03:00 04-01 03:00"},
		{"0 3 * * 2-7/4", "2026-03-23", "03-24 03:00 03-28 03:00 03-31 03:00"},
	} {
		s, err := parse(c.line)
		if err != nil {
			t.Fatalf("%s: %v", c.line, err)
		}
		now, _ := time.Parse(time.DateOnly, c.from)
		var got []string
		for range 3 {
			now = s.Next(now).UTC()
			got = append(got, now.Format("01-02 15:04"))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %v, want %s", c.line, got, c.want)
		}
	}
	for _, line := range []string{
		"@every -5m", "@every 0s", "TZ=UTC @every -1s", "0 3 * * 8", "0 3 * * 9-7", "TZ=UTC",
	} {
		if _, err := parse(line); err == nil {
			t.Errorf("%s was accepted", line)
		}
	}
}

func TestMetricsStartAtZero(t *testing.T) {
	m := newMonitor([]Job{{Name: "a"}})
	expect := func(series ...string) {
		t.Helper()
		reply := httptest.NewRecorder()
		handler := promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
		handler.ServeHTTP(reply, httptest.NewRequest(http.MethodGet, "/metrics", nil))
		for _, line := range series {
			if !strings.Contains(reply.Body.String(), fmt.Sprintf("\nghsync_%s\n", line)) {
				t.Errorf("no %s in\n%s", line, reply.Body)
			}
		}
	}
	m.record("a", nil, errors.New("no server"))
	expect(
		`runs_total{name="a",result="failure"} 1`,
		`runs_total{name="a",result="success"} 0`,
		`runs_total{name="a",result="busy"} 0`,
		`last_success_timestamp_seconds{name="a"} 0`,
		`changes{name="a"} 0`,
		`phase_seconds{name="a",phase="read"} 0`,
		`moved_nodes{name="a"} 0`,
		`second_routes_lost{name="a"} 0`,
		`worst_bottleneck_load{name="a"} 0`,
	)

	summary := &job.Summary{
		Worst:   &job.WorstBottleneck{Value: "0.5", Size: 9, Load: 18},
		Drift:   &drift.Account{Moved: 4},
		Written: job.Written{Vanished: 2},
	}
	m.record("a", summary, nil)
	expect(
		`moved_nodes{name="a"} 4`,
		`vanished_nodes{name="a"} 2`,
		`worst_bottleneck_load{name="a"} 18`,
		`worst_bottleneck_size{name="a"} 9`,
		`worst_bottleneck_value{name="a"} 0.5`,
	)

	summary.Supply = &job.SupplySummary{OneRoute: 7}
	summary.Drift.Routes = &drift.RouteChanges{Lost: 3, Gained: 1, LostNodes: []drift.Node{{Name: "mill\xff"}}}
	m.record("a", summary, nil)
	expect(
		`single_route_nodes{name="a"} 7`,
		`second_routes_lost{name="a"} 3`,
		`second_routes_gained{name="a"} 1`,
		`second_route_change{name="a",node="mill?"} -1`,
	)
	m.record("a", &job.Summary{}, nil)
	if m.routeChange.DeleteLabelValues("a", "mill?") {
		t.Error("a node of an earlier run keeps its series")
	}
}

func TestANameThatIsNotUTF8IsRefusedAtTheStart(t *testing.T) {
	jobs := []Job{{Name: "fine", When: "@daily"}, {Name: "caf\xe9", When: "@daily"}}
	for _, listen := range []string{"", "127.0.0.1:0"} {
		err := Run(t.Context(), jobs, listen, zerolog.Nop())
		if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), `"caf\xe9" is not UTF-8`) {
			t.Errorf("with --listen %q: got %v", listen, err)
		}
	}
}
