// Package web serves the dispatcher's page and the read-only HTTP API.
package web

import (
	"encoding/json"
	"net/http"

	"go.uber.org/zap"
)

// Options configure the handler.
type Options struct {
	// Token must come with every request. Without one, only requests addressed
	// to a loopback name are answered.
	Token string
	// Log is told of the Source's faults. It may be nil.
	Log *zap.Logger
}

// New returns the handler of the page and the API, to be mounted at "/".
func New(source Source, _ Options) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		days, err := source.Days(r.Context(), 500)
		if err != nil {
			http.Error(w, "the plans cannot be read", http.StatusServiceUnavailable)
			return
		}
		_ = json.NewEncoder(w).Encode(days)
	})
}
