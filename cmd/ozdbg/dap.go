package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/oztools/oztools/dap"
)

const tokenVariable = "OZDBG_TOKEN"

func dapCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "dap [--listen ADDR]",
		Short: "Serve the Debug Adapter Protocol, for an editor",
		Long: `Serve the Debug Adapter Protocol, on standard input and output by default.

A client can run code, so on TCP it must give a token, as "token" in its launch or
attach configuration. The token is $` + tokenVariable + `, or else is made up and printed.`,
		Example:           "  ozdbg dap\n  ozdbg dap --listen 4711",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, restore := untilInterrupted(cmd.Context())
			defer restore()
			outliveClosedPipes()
			if !cmd.Flags().Changed("listen") {
				return dap.Serve(ctx, os.Stdin, os.Stdout)
			}
			return listenForDebuggers(ctx, address)
		},
	}
	cmd.Flags().StringVar(&address, "listen", "", "serve on TCP at `ADDR`, a port or HOST:PORT; the host is 127.0.0.1 by default")
	return cmd
}

func listenForDebuggers(ctx context.Context, address string) error {
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return err
	}
	fmt.Fprintln(os.Stderr, "listening at", listener.Addr())
	if bound, ok := listener.Addr().(*net.TCPAddr); ok && !bound.IP.IsLoopback() {
		fmt.Fprintln(os.Stderr, "warning: other machines can connect, and nothing is encrypted, not even the token")
	}
	token := os.Getenv(tokenVariable)
	if token == "" {
		token = rand.Text()
		fmt.Fprintln(os.Stderr, "token:", token)
	}
	return dap.ServeListener(ctx, listener, token)
}
