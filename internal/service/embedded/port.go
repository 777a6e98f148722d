package embedded

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net"
	"time"
)

func loopback(port int) string { return fmt.Sprintf("127.0.0.1:%d", port) }

// FreePort returns an unused loopback port. It lies below the range that the
// kernel hands out, so no outgoing connection takes it while its server is down.
func FreePort() (port int, err error) {
	const first, count = 15000, 17000
	for range 100 {
		port = first + rand.N(count)
		if err = tryPort(port); err == nil {
			return port, nil
		}
	}
	return 0, fmt.Errorf("no free loopback port: %w", err)
}

func tryPort(port int) error {
	listener, err := net.Listen("tcp", loopback(port))
	if err != nil {
		return err
	}
	return listener.Close()
}

// becomesFree allows a dying server a moment: it may drop its lock before its port.
func becomesFree(ctx context.Context, port int) bool {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	return await(ctx, func() (bool, error) { return tryPort(port) == nil, nil }) == nil
}

func accepts(port int) bool {
	conn, err := net.DialTimeout("tcp", loopback(port), time.Second)
	return err == nil && conn.Close() == nil
}
