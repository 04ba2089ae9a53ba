package schedule

import (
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
	"ghsync/internal/job"
)

// monitor keeps what the listener reports. Jobs are labelled by name, since Prometheus
// keeps the label job for itself.
type monitor struct {
	registry                     *prometheus.Registry
	runs                         *prometheus.CounterVec
	lastSuccess, phases, changes *prometheus.GaugeVec
	failing                      sync.Map // the names of the jobs whose last run failed
}

func newMonitor() *monitor {
	m := &monitor{registry: prometheus.NewRegistry()}
	with := promauto.With(m.registry)
	gauge := func(name, help string, labels ...string) *prometheus.GaugeVec {
		return with.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, labels)
	}
	m.runs = with.NewCounterVec(prometheus.CounterOpts{Name: "ghsync_runs_total", Help: "Runs by result."}, []string{"name", "result"})
	m.lastSuccess = gauge("ghsync_last_success_timestamp_seconds", "When the last successful run ended.", "name")
	m.phases = gauge("ghsync_phase_seconds", "Time per phase of the last successful run.", "name", "phase")
	m.changes = gauge("ghsync_changes", "Changes that the last successful run wrote.", "name")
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
		m.changes.WithLabelValues(name).Set(float64(s.Changes))
		for phase, seconds := range map[string]float64{"read": s.Seconds.Read, "tree": s.Seconds.Tree, "cluster": s.Seconds.Cluster, "write": s.Seconds.Write} {
			m.phases.WithLabelValues(name, phase).Set(seconds)
		}
		m.runs.WithLabelValues(name, "success").Inc()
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
