package daemon

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"go.uber.org/zap"

	"github.com/tripd/tripd/daemon/internal/web"
	"github.com/tripd/tripd/model"
)

// serveHTTP starts the server. The two probes need no token, as they tell nothing.
func (d *daemon) serveHTTP() (addr net.Addr, stop func(), err error) {
	settings := d.cfg.HTTP
	if settings.Addr == "" {
		return nil, func() {}, nil
	}
	chart, err := d.pageMap()
	if err != nil {
		return nil, nil, err
	}
	listener, err := net.Listen("tcp", settings.Addr)
	if err != nil {
		return nil, nil, fmt.Errorf("http_addr: %w", err)
	}
	if bound, ok := listener.Addr().(*net.TCPAddr); settings.Token == "" && (!ok || !bound.IP.IsLoopback()) {
		listener.Close()
		return nil, nil, &model.InputError{Field: "http_addr", Value: settings.Addr, Cause: "is not a loopback address, so http_token is required"}
	}
	options := web.Options{Token: string(settings.Token), Log: d.log, Map: chart}
	if settings.Write {
		options.Desk = d.desk()
	}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", d.serveReady)
	mux.Handle("GET /metrics", web.Guard(options.Token, d.metrics.Handler()))
	mux.Handle("/", web.New(pageSource{d.store}, options))
	server := &http.Server{Handler: mux, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute, ErrorLog: zap.NewStdLog(d.log)}
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			d.log.Error("the HTTP server stopped", zap.Error(err))
		}
	}()
	return listener.Addr(), func() {
		server.Close()
		<-done
	}, nil
}
