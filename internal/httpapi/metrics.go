package httpapi

import (
	"net/http"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"graphd/internal/admission"
	"graphd/internal/engine"
)

func (s *Server) metrics() route {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collector{s}, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	// A compressor costs more memory than the page has bytes.
	handler := promhttp.HandlerFor(registry, promhttp.HandlerOpts{DisableCompression: true})
	return func(w http.ResponseWriter, r *http.Request) error {
		handler.ServeHTTP(w, r)
		return nil
	}
}

// collector reads the server's figures at each scrape, so that no query pays
// for Prometheus.
type collector struct{ server *Server }

// Describe sends nothing, which lets the set of metrics vary between scrapes.
func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	backend := c.server.backend
	figures := backend.Engine.Metrics()
	samples := append(connectionSamples("bolt", backend.BoltConnections()), connectionSamples("http", c.server.gate.Stats())...)
	for _, sample := range append(samples, figures.Samples...) {
		out <- metricOf(sample)
	}
	latency := prometheus.NewDesc("graphd_query_duration_seconds", "Time from the start of a statement to its end.", nil, nil)
	out <- prometheus.MustNewConstHistogram(latency, figures.Latency.Count, figures.Latency.Sum, figures.Latency.Buckets)
}

func metricOf(s engine.Sample) prometheus.Metric {
	kind := prometheus.GaugeValue
	if s.Counter {
		kind = prometheus.CounterValue
	}
	labels := prometheus.Labels{}
	if s.Label != "" {
		labels[s.Label] = s.LabelValue
	}
	description := prometheus.NewDesc(s.Name, s.Help, nil, labels)
	metric, err := prometheus.NewConstMetric(description, kind, s.Value)
	if err != nil {
		return prometheus.NewInvalidMetric(description, err)
	}
	return metric
}

func connectionSamples(protocol string, stats admission.Stats) []engine.Sample {
	samples := []engine.Sample{
		{Name: "graphd_connections", Help: "Open connections.", Value: float64(stats.Open)},
		{Name: "graphd_connections_accepted_total", Help: "Connections accepted.", Counter: true, Value: float64(stats.Admitted)},
		{Name: "graphd_connections_refused_total", Help: "Connections refused at --max-connections.", Counter: true, Value: float64(stats.Refused)},
	}
	for i := range samples {
		samples[i].Label, samples[i].LabelValue = "protocol", protocol
	}
	return samples
}
