package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"time"

	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/report"
	"graphd/bench/system"
	"graphd/bench/workload"
)

const (
	starts   = 3
	idleTime = 10 * time.Second
)

func (o *options) measureStart(ctx context.Context, name string) error {
	var times []time.Duration
	var s *system.Server
	for range starts {
		var err error
		if s, err = o.Start(ctx, name, dataset.Empty()); err != nil {
			return err
		}
		times = append(times, s.FirstAnswer)
		if err := s.Stop(); err != nil {
			return err
		}
	}
	result := measure.Summarize(times)
	log.Printf("%s %s: %s", name, measure.Start, report.Line(result))
	return o.save(s, name, dataset.Empty(), measure.Results{measure.Start: result})
}

func (o *options) memoryGraphs() []dataset.Graph {
	return append([]dataset.Graph{dataset.Empty()}, o.sized(dataset.Plain)...)
}

// measureMemory lets each server idle while the next one starts.
func (o *options) measureMemory(ctx context.Context, name string) (err error) {
	done := make(chan error)
	for _, g := range o.memoryGraphs() {
		s, startErr := o.Start(ctx, name, g)
		if startErr != nil {
			return startErr
		}
		go func() { done <- errors.Join(o.measureIdle(ctx, s, g), s.Stop()) }()
		defer func() { err = errors.Join(err, <-done) }()
	}
	return nil
}

func (o *options) measureIdle(ctx context.Context, s *system.Server, g dataset.Graph) error {
	replies, err := s.Clients[0].Run(ctx, "MATCH ()-[r]->() RETURN count(r)", []workload.Params{nil}, time.Minute)
	if err != nil {
		return err
	}
	if got, want := fmt.Sprint(replies[0].Rows), fmt.Sprintf("[[%d]]", g.Size); got != want {
		return fmt.Errorf("%s holds %s relationships of %s instead of %s", s.Name, got, g.Name, want)
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(idleTime):
	}
	resident, err := s.Resident()
	if err != nil {
		return err
	}
	log.Printf("%s %s on %s: %d MiB", s.Name, measure.Memory, g.Name, resident>>20)
	return o.save(s, s.Name, g, measure.Results{measure.Memory: {Resident: resident}})
}

// machine describes the hardware, in detail on Linux.
func machine() string {
	text := fmt.Sprintf("%s/%s, %d cores", runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	if model := findInFile("/proc/cpuinfo", `model name\s*: (.*)`); model != "" {
		text += " of " + model
	}
	if kilobytes, err := strconv.ParseFloat(findInFile("/proc/meminfo", `MemTotal:\s*(\d+)`), 64); err == nil {
		text += fmt.Sprintf(", %.0f GiB", kilobytes/(1<<20))
	}
	return text
}

func findInFile(path, pattern string) string {
	content, _ := os.ReadFile(path) // a missing file has no match
	if match := regexp.MustCompile(pattern).FindSubmatch(content); match != nil {
		return string(match[1])
	}
	return ""
}
