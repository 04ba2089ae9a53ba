package schedule

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"github.com/rs/zerolog"

	"ghsync/internal/fault"
	"ghsync/job"
	"ghsync/job/drift"
)

// monitor keeps what the listener reports. Jobs are labelled by name, since Prometheus
// keeps the label job for itself.
type monitor struct {
	registry            *prometheus.Registry
	runs                *prometheus.CounterVec
	lastSuccess, phases *prometheus.GaugeVec
	results             []*prometheus.GaugeVec // one for each of resultGauges
	failing             sync.Map               // the names of the jobs whose last run failed
}

// resultGauges tell of the last successful run.
var resultGauges = []struct {
	name, help string
	of         func(*job.Summary, job.WorstBottleneck) float64
}{
	{"ghsync_changes", "Changes that the last successful run wrote.", func(s *job.Summary, _ job.WorstBottleneck) float64 { return float64(s.Changes) }},
	{"ghsync_vanished_nodes", "Nodes that were deleted during it.", func(s *job.Summary, _ job.WorstBottleneck) float64 { return float64(s.Vanished) }},
	{"ghsync_moved_nodes", "Nodes that it found in another cluster than the run before.", func(s *job.Summary, _ job.WorstBottleneck) float64 {
		return float64(cmp.Or(s.Drift, new(drift.Account)).Moved)
	}},
	{"ghsync_worst_bottleneck_load", "The most nodes that hang on a unit of weight.", func(_ *job.Summary, w job.WorstBottleneck) float64 { return w.Load }},
	{"ghsync_worst_bottleneck_size", "How many nodes hang on that cut.", func(_ *job.Summary, w job.WorstBottleneck) float64 { return float64(w.Size) }},
	{"ghsync_worst_bottleneck_value", "The weight of that cut.", func(_ *job.Summary, w job.WorstBottleneck) float64 {
		value, _ := w.Value.Float64() // 0 without a tree
		return value
	}},
}

// newMonitor starts every series at zero, since an alert cannot fire on one that is missing.
func newMonitor(jobs []Job) *monitor {
	m := &monitor{registry: prometheus.NewRegistry()}
	with := promauto.With(m.registry)
	gauge := func(name, help string, labels ...string) *prometheus.GaugeVec {
		return with.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, labels)
	}
	m.runs = with.NewCounterVec(prometheus.CounterOpts{Name: "ghsync_runs_total", Help: "Runs by result."}, []string{"name", "result"})
	m.lastSuccess = gauge("ghsync_last_success_timestamp_seconds", "When the last successful run ended.", "name")
	m.phases = gauge("ghsync_phase_seconds", "Time per phase of the last successful run.", "name", "phase")
	for _, g := range resultGauges {
		m.results = append(m.results, gauge(g.name, g.help, "name"))
	}
	for _, j := range jobs {
		for _, result := range []string{"success", "failure", "busy"} {
			m.runs.WithLabelValues(j.Name, result)
		}
		m.lastSuccess.WithLabelValues(j.Name)
		m.show(j.Name, new(job.Summary))
	}
	return m
}

func (m *monitor) record(name string, s *job.Summary, err error) {
	switch {
	case errors.Is(err, fault.ErrBusy): // someone else is doing the work
		m.runs.WithLabelValues(name, "busy").Inc()
	case err != nil:
		m.failing.Store(name, true)
		m.runs.WithLabelValues(name, "failure").Inc()
	default:
		m.failing.Delete(name)
		m.lastSuccess.WithLabelValues(name).SetToCurrentTime()
		m.show(name, s)
		m.runs.WithLabelValues(name, "success").Inc()
	}
}

func (m *monitor) show(name string, s *job.Summary) {
	for i, g := range resultGauges {
		m.results[i].WithLabelValues(name).Set(g.of(s, *cmp.Or(s.Worst, new(job.WorstBottleneck))))
	}
	for phase, seconds := range map[string]float64{"read": s.Seconds.Read, "tree": s.Seconds.Tree, "cluster": s.Seconds.Cluster, "risks": s.Seconds.Risks, "write": s.Seconds.Write} {
		m.phases.WithLabelValues(name, phase).Set(seconds)
	}
}

func (m *monitor) health(w http.ResponseWriter, _ *http.Request) {
	for name := range m.failing.Range {
		http.Error(w, fmt.Sprintf("the last run of job %q failed", name), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

// serve listens on loopback, unless the address names a host.
func (m *monitor) serve(ctx context.Context, address string, log zerolog.Logger) (stop func(), err error) {
	if port := strings.TrimPrefix(address, ":"); !strings.Contains(port, ":") {
		address = "127.0.0.1:" + port
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w", err)
	}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /healthz", m.health)
	routes.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}))
	server := &http.Server{Handler: routes, ReadTimeout: 10 * time.Second, WriteTimeout: 10 * time.Second}
	go func() { _ = server.Serve(listener) }() // it ends with Close
	log.Info().Msgf("serving /healthz and /metrics at %s", listener.Addr())
	return func() { _ = server.Close() }, nil
}
