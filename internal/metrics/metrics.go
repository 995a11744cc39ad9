// Package metrics holds the Prometheus metrics that a process counts as it goes. Those that SQL knows are read at
// each scrape, by the store. No label names a customer or a PC.
package metrics

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// The metrics.
var (
	ChargeLag = prometheus.NewHistogram(prometheus.HistogramOpts{
		Name: "cloudpc_charge_lag_seconds", Help: "From the beginning of a minute to the commit of its charge.",
		Buckets: []float64{.01, .05, .1, .25, .5, 1, 2.5, 5, 15, 60, 300, 3600},
	})
	CloudCalls = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "cloudpc_cloud_call_seconds", Help: "Calls to CompShare, by how they ended.", Buckets: []float64{.1, .5, 2, 10, 60},
	}, []string{"action", "result"})
	CloudWaits = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "cloudpc_cloud_wait_seconds", Help: "From when a call to CompShare was wanted to its turn.", Buckets: []float64{.1, 1, 5, 30, 120},
	}, []string{"priority"})
	Desktops = prometheus.NewGauge(prometheus.GaugeOpts{
		Name: "cloudpc_browser_desktops", Help: "Desktops that this process is relaying to browsers.",
	})
	DesktopBytes = prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "cloudpc_browser_desktop_bytes_total", Help: "RDP bytes relayed. Each enters this host once and leaves it once.",
	}, []string{"direction"})
	PaymentCallbacks = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "cloudpc_payment_callback_seconds", Help: "Callbacks of the gateways, by how they ended. WeChat Pay waits five seconds.",
		Buckets: []float64{.025, .1, .5, 2.5, 5},
	}, []string{"pay_method", "result"})
	Requests = prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "cloudpc_http_request_seconds", Help: "HTTP requests.", Buckets: []float64{.005, .025, .1, .5, 2.5, 30},
	}, []string{"method", "route", "status"})
)

// Handler serves these metrics, the process's own, and more. If the database is down, it serves the rest.
func Handler(more ...prometheus.Collector) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(ChargeLag, CloudCalls, CloudWaits, Desktops, DesktopBytes, PaymentCallbacks, Requests)
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	registry.MustRegister(more...)
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4})
}
