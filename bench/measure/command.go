package measure

import (
	"context"
	"log"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
)

// Main runs a benchmark command until it ends or is interrupted, and exits if it fails.
func Main(run func(context.Context) error) {
	debug.SetGCPercent(800) // the client shares the cores with the servers that it measures
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx)
	if stop(); err != nil {
		log.Fatal(err)
	}
}
