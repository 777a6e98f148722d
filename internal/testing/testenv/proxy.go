package testenv

import (
	"net"
	"net/url"
	"sync"
	"testing"
)

// Proxy stands between a client and a server, as a network that can fail.
type Proxy struct {
	// URL is the server's, with the proxy's address in it.
	URL    string
	target string

	mu      sync.Mutex
	changed *sync.Cond
	state   linkState
	conns   map[net.Conn]bool
	pumps   sync.WaitGroup
}

type linkState int

const (
	linkUp linkState = iota
	linkCut
	linkStalled
)

// NewProxy forwards a new loopback port to the server at serverURL.
func NewProxy(t testing.TB, serverURL string) *Proxy {
	t.Helper()
	u, err := url.Parse(serverURL)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	p := &Proxy{target: u.Host, conns: map[net.Conn]bool{}}
	p.changed = sync.NewCond(&p.mu)
	u.Host = listener.Addr().String()
	p.URL = u.String()
	p.pumps.Go(func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			p.pumps.Go(func() { p.join(client) })
		}
	})
	t.Cleanup(func() {
		listener.Close()
		p.Cut()
		p.pumps.Wait()
	})
	return p
}

// Cut closes every connection, and each new one, until [Proxy.Restore].
func (p *Proxy) Cut() { p.become(linkCut) }

// Stall holds all traffic back and closes nothing, until [Proxy.Restore].
func (p *Proxy) Stall() { p.become(linkStalled) }

// Restore lets traffic through again.
func (p *Proxy) Restore() { p.become(linkUp) }

func (p *Proxy) become(state linkState) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.state = state
	p.changed.Broadcast()
	if state == linkCut {
		for conn := range p.conns {
			conn.Close()
		}
		clear(p.conns)
	}
}

func (p *Proxy) join(client net.Conn) {
	server, err := net.Dial("tcp", p.target)
	if err != nil {
		client.Close()
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.state == linkCut {
		client.Close()
		server.Close()
		return
	}
	p.conns[client], p.conns[server] = true, true
	p.pumps.Go(func() { p.pump(client, server) })
	p.pumps.Go(func() { p.pump(server, client) })
}

func (p *Proxy) pump(from, to net.Conn) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, readErr := from.Read(buffer)
		p.mu.Lock()
		for p.state == linkStalled {
			p.changed.Wait()
		}
		p.mu.Unlock()
		if _, err := to.Write(buffer[:n]); err != nil || readErr != nil {
			return
		}
	}
}
