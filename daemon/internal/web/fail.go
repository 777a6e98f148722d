package web

import (
	"errors"
	"net/http"
	"strings"

	"go.uber.org/zap"

	"github.com/tripd/tripd/internal/format/page"
	"github.com/tripd/tripd/internal/service/message"
)

// refusal is an answer that tells the client what it did wrong.
type refusal struct {
	status int
	text   string
}

func (r refusal) Error() string { return r.text }

// refusedInput returns a fault in what was posted as a refusal, and any other error as it is.
func refusedInput(err error) error {
	if err != nil && !message.FaultOf(err).Code.Passing() {
		return refusal{http.StatusUnprocessableEntity, err.Error()}
	}
	return err
}

// fail tells the client what it did wrong, and only the log what went wrong here.
func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	status, text, etag := http.StatusServiceUnavailable, "the plans cannot be read just now", `"unavailable"`
	if r.Method == http.MethodPost {
		text = "that cannot be done just now; the daemon's log says why"
	}
	if refused, ok := errors.AsType[refusal](err); ok {
		status, text, etag = refused.status, refused.text, ""
	} else if errors.Is(err, ErrNotFound) {
		// The page of a day without a plan waits for one.
		status, text, etag = http.StatusNotFound, err.Error(), `"none"`
		w.Header().Set("ETag", etag)
	} else {
		// The query of a driver's link is a secret.
		s.log.Error("cannot serve a request", zap.String("path", r.URL.Path), zap.String("depot", r.URL.Query().Get("depot")), zap.Error(err))
	}
	if status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "5")
	}
	if strings.HasPrefix(r.URL.Path, "/api/") || r.Method == http.MethodPost {
		_ = sendJSON(w, status, map[string]string{"error": text}) // a map of strings always marshals
		return
	}
	w.Header().Set("Content-Type", htmlType)
	w.WriteHeader(status)
	// There is no one left to tell if this fails.
	_ = page.WriteNotice(w, etag, http.StatusText(status), strings.ToUpper(text[:1])+text[1:]+".")
}
