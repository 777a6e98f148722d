package web

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// Guard passes to next the requests that carry token, as a bearer token or as
// the password of basic authentication, which a browser asks its user for.
//
// Without a token the server listens on loopback, and Guard passes the requests
// addressed to it by a loopback name. Any other name is a foreign web site's,
// which has pointed its DNS here to read the plans through its visitor's browser.
func Guard(token string, next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case token == "" && !loopback(r.Host):
			http.Error(w, "Without a token, tripd answers only to localhost. Set http_token to use another name.", http.StatusForbidden)
		case token != "" && !same(token, offered(r)):
			w.Header().Set("WWW-Authenticate", `Basic realm="tripd", charset="UTF-8"`)
			http.Error(w, "Give the token as a bearer token, or as the password with any user name.", http.StatusUnauthorized)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

func loopback(hostAndPort string) bool {
	host := strings.ToLower((&url.URL{Host: hostAndPort}).Hostname())
	address, err := netip.ParseAddr(host)
	return strings.TrimSuffix(host, ".") == "localhost" || (err == nil && address.IsLoopback())
}

func offered(r *http.Request) string {
	if _, password, ok := r.BasicAuth(); ok {
		return password
	}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	return ""
}

// same compares digests, so that the time taken tells nothing, not even a length.
func same(a, b string) bool {
	x, y := sha256.Sum256([]byte(a)), sha256.Sum256([]byte(b))
	return subtle.ConstantTimeCompare(x[:], y[:]) == 1
}
