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
	"ghsync/job"
	"ghsync/job/drift"
)

// The values of the label "result" on the count of runs.
const (
	resultSuccess = "success"
	resultFailure = "failure"
	resultBusy    = "busy"
)

// requestTimeout keeps a slow client from holding a connection open.
const requestTimeout = 10 * time.Second

// monitor keeps what /healthz and /metrics report. Each metric has the job in the label "name",
// since Prometheus keeps the label "job" for itself.
type monitor struct {
	registry *prometheus.Registry
	runs     *prometheus.CounterVec
	// failing has the names of the jobs whose last run failed as its keys.
	failing sync.Map

	// These gauges describe the last successful run.
	lastSuccess   *prometheus.GaugeVec
	phaseSeconds  *prometheus.GaugeVec
	changes       *prometheus.GaugeVec
	vanishedNodes *prometheus.GaugeVec
	movedNodes    *prometheus.GaugeVec
	worstLoad     *prometheus.GaugeVec
	worstSize     *prometheus.GaugeVec
	worstValue    *prometheus.GaugeVec
	oneRoute      *prometheus.GaugeVec
	routesLost    *prometheus.GaugeVec
	routesGained  *prometheus.GaugeVec
	routeChange   *prometheus.GaugeVec
}

func newMonitor(jobs []Job) *monitor {
	m := &monitor{registry: prometheus.NewRegistry()}
	metrics := promauto.With(m.registry)
	gauge := func(name, help string, moreLabels ...string) *prometheus.GaugeVec {
		labels := append([]string{"name"}, moreLabels...)
		return metrics.NewGaugeVec(prometheus.GaugeOpts{Name: name, Help: help}, labels)
	}

	runs := prometheus.CounterOpts{Name: "ghsync_runs_total", Help: "Runs by result."}
	m.runs = metrics.NewCounterVec(runs, []string{"name", "result"})
	m.lastSuccess = gauge("ghsync_last_success_timestamp_seconds", "When the last successful run ended.")
	m.phaseSeconds = gauge("ghsync_phase_seconds", "Time per phase of the last successful run.", "phase")
	m.changes = gauge("ghsync_changes", "Changes that the last successful run wrote.")
	m.vanishedNodes = gauge("ghsync_vanished_nodes", "Nodes that were deleted during the last successful run.")
	m.movedNodes = gauge("ghsync_moved_nodes", "Nodes that moved to another cluster in the last successful run.")
	m.worstLoad = gauge("ghsync_worst_bottleneck_load", "Nodes behind the worst bottleneck, per unit of weight.")
	m.worstSize = gauge("ghsync_worst_bottleneck_size", "Nodes behind the worst bottleneck.")
	m.worstValue = gauge("ghsync_worst_bottleneck_value", "The total weight of the links in the worst bottleneck.")
	m.oneRoute = gauge("ghsync_single_route_nodes", "Nodes that the failure of one link cuts off from the sources.")
	m.routesLost = gauge("ghsync_second_routes_lost", "Nodes that lost a second route in the last successful run.")
	m.routesGained = gauge("ghsync_second_routes_gained", "Nodes that gained a second route in that run.")
	m.routeChange = gauge("ghsync_second_route_change",
		"-1 for up to 20 of the nodes that lost a second route, and 1 for up to 20 that gained one.", "node")

	for _, j := range jobs {
		m.startAtZero(j.Name)
	}
	return m
}

// startAtZero creates every series of a job, since an alert cannot fire on a series that is missing.
func (m *monitor) startAtZero(name string) {
	for _, result := range []string{resultSuccess, resultFailure, resultBusy} {
		m.runs.WithLabelValues(name, result)
	}
	m.lastSuccess.WithLabelValues(name)
	m.setGauges(name, &job.Summary{})
}

// record takes note of a run that has ended.
func (m *monitor) record(name string, summary *job.Summary, err error) {
	switch {
	case errors.Is(err, fault.ErrBusy): // another process is doing the work, so this is no failure
		m.runs.WithLabelValues(name, resultBusy).Inc()
	case err != nil:
		m.failing.Store(name, true)
		m.runs.WithLabelValues(name, resultFailure).Inc()
	default:
		m.failing.Delete(name)
		m.lastSuccess.WithLabelValues(name).SetToCurrentTime()
		m.setGauges(name, summary)
		m.runs.WithLabelValues(name, resultSuccess).Inc()
	}
}

func (m *monitor) setGauges(name string, summary *job.Summary) {
	m.changes.WithLabelValues(name).Set(float64(summary.Changes))
	m.vanishedNodes.WithLabelValues(name).Set(float64(summary.Vanished))

	moved := 0
	if summary.Drift != nil {
		moved = summary.Drift.Moved
	}
	m.movedNodes.WithLabelValues(name).Set(float64(moved))

	m.setRouteGauges(name, summary)

	var worst job.WorstBottleneck
	if summary.Worst != nil {
		worst = *summary.Worst
	}
	value, _ := worst.Value.Float64() // without a bottleneck the text is empty, which gives 0
	m.worstLoad.WithLabelValues(name).Set(worst.Load)
	m.worstSize.WithLabelValues(name).Set(float64(worst.Size))
	m.worstValue.WithLabelValues(name).Set(value)

	m.phaseSeconds.WithLabelValues(name, "read").Set(summary.Seconds.Read)
	m.phaseSeconds.WithLabelValues(name, "tree").Set(summary.Seconds.Tree)
	m.phaseSeconds.WithLabelValues(name, "cluster").Set(summary.Seconds.Cluster)
	m.phaseSeconds.WithLabelValues(name, "risks").Set(summary.Seconds.Risks)
	m.phaseSeconds.WithLabelValues(name, "write").Set(summary.Seconds.Write)
}

func (m *monitor) setRouteGauges(name string, summary *job.Summary) {
	var supply job.SupplySummary
	if summary.Supply != nil {
		supply = *summary.Supply
	}
	m.oneRoute.WithLabelValues(name).Set(float64(supply.OneRoute))

	var routes drift.RouteChanges
	if summary.Drift != nil && summary.Drift.Routes != nil {
		routes = *summary.Drift.Routes
	}
	m.routesLost.WithLabelValues(name).Set(float64(routes.Lost))
	m.routesGained.WithLabelValues(name).Set(float64(routes.Gained))

	// A name from a file may be no valid UTF-8, which a label must be.
	setChange := func(nodes []drift.Node, change float64) {
		for _, node := range nodes {
			m.routeChange.WithLabelValues(name, strings.ToValidUTF8(node.Shown(), "?")).Set(change)
		}
	}
	m.routeChange.DeletePartialMatch(prometheus.Labels{"name": name})
	setChange(routes.LostNodes, -1)
	setChange(routes.GainedNodes, 1)
}

// health answers "ok", or names one job whose last run failed.
func (m *monitor) health(w http.ResponseWriter, _ *http.Request) {
	for name := range m.failing.Range {
		http.Error(w, fmt.Sprintf("the last run of job %q failed", name), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

// serve answers requests until stop is called. It listens on loopback, unless the address names a host.
func (m *monitor) serve(ctx context.Context, address string, log zerolog.Logger) (stop func(), err error) {
	port := strings.TrimPrefix(address, ":")
	if !strings.Contains(port, ":") {
		address = "127.0.0.1:" + port
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("--listen: %w", err)
	}

	routes := http.NewServeMux()
	routes.HandleFunc("GET /healthz", m.health)
	routes.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}))
	server := &http.Server{Handler: routes, ReadTimeout: requestTimeout, WriteTimeout: requestTimeout}
	go func() { _ = server.Serve(listener) }() // Serve returns when the server is closed

	log.Info().Msgf("serving /healthz and /metrics at %s", listener.Addr())
	return func() { _ = server.Close() }, nil
}
