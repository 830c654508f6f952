package engine

// Metrics is a snapshot of the engine's figures, named as Prometheus wants them.
type Metrics struct {
	Samples []Sample
	Latency Histogram // of statements, in seconds
}

// Sample is one figure. Samples of one name have the same Help and Label.
type Sample struct {
	Name, Help        string
	Counter           bool   // it only grows; otherwise it is a gauge
	Label, LabelValue string // empty for none
	Value             float64
}

// Histogram counts observations by size.
type Histogram struct {
	Buckets map[float64]uint64 // cumulative, by upper bound
	Count   uint64
	Sum     float64
}
