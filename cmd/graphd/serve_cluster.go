package main

import (
	"errors"
	"fmt"
	"net"
	"slices"
	"strconv"

	"go.uber.org/zap"

	"graphd/internal/cluster/peer"
)

type clusterFlags struct {
	Cluster           string   `placeholder:"ADDR" help:"Address for the other members. It makes the server a member of a cluster."`
	Peers             []string `placeholder:"ADDR" help:"The --cluster addresses of the servers that found the cluster, this one among them."`
	Join              []string `placeholder:"ADDR" help:"In place of --peers, the --cluster address of any member of a running cluster."`
	Replica           bool     `help:"With --join, serve reads and never vote."`
	ClusterSecretFile string   `placeholder:"FILE" help:"File with the secret that all members share. It authenticates and encrypts their traffic."`
}

func (f *clusterFlags) check(c *serveCommand) error {
	switch {
	case f.Cluster == "" && (len(f.Peers)+len(f.Join) > 0 || f.Replica):
		return errors.New("--peers, --join and --replica need --cluster, this server's address for the other members")
	case f.Cluster == "":
		return nil
	case f.ClusterSecretFile == "":
		return errors.New("--cluster needs --cluster-secret-file. Make one with \"openssl rand -hex 32\", and give every member a copy")
	case f.Replica && (len(f.Peers)+len(f.Join) == 0 || slices.Contains(f.Peers, f.Cluster)):
		return errors.New("--replica needs --join, as those who found a cluster vote")
	case c.Ephemeral || c.Sync != "always":
		return errors.New("--cluster goes with neither --ephemeral nor --sync=interval, as a member must not forget what it has acknowledged")
	}
	for i, address := range slices.Concat([]string{f.Cluster}, f.Peers, f.Join) {
		host, port, err := net.SplitHostPort(address)
		if n, _ := strconv.ParseUint(port, 10, 17); err != nil || n == 0 || n > 0xFFFF || host == "" && i > 0 {
			return fmt.Errorf("%q is not an address for --cluster, --peers or --join: write it as host:port, such as 127.0.0.1:7701", address)
		}
	}
	return nil
}

// config returns nil for a server that is alone.
func (f *clusterFlags) config(logger *zap.Logger) (*peer.Config, error) {
	if f.Cluster == "" {
		return nil, nil
	}
	secret, err := peer.ReadSecret(f.ClusterSecretFile)
	if err != nil {
		return nil, err
	}
	const guessable = 16
	if len(secret) < guessable {
		logger.Warn("The cluster's secret is short enough to be guessed. Make one with \"openssl rand -hex 32\"")
	}
	return &peer.Config{Listen: f.Cluster, Peers: f.Peers, Join: f.Join, Replica: f.Replica, Secret: secret}, nil
}
