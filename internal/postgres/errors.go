package postgres

import (
	"crypto/tls"
	"errors"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

// SQLSTATE classes and codes.
const (
	AnyAnswer        = ""
	BadData          = "22"
	BrokenConstraint = "23"
	UniqueViolation  = "23505"
	ReadOnly         = "25006"
	BadCredentials   = "28"
	UnknownDatabase  = "3D"
	BadStatement     = "42"
	NotAllowed       = "42501"
	TooLarge         = "54"
	Locked           = "55P03"
	TimedOut         = "57014"

	connectionFault   = "08"
	protocolViolation = "08P01"
	notSupported      = "0A000"
	badBinaryValue    = "22P03"
	transactionState  = "25"
	rolledBack        = "40"
	typeMismatch      = "42804"
	viewCheck         = "44"
	outOfResources    = "53"
	intervention      = "57"
	systemError       = "58"
	raised            = "P0"
)

// Is reports whether the server answered with one of the classes or codes.
func Is(err error, states ...string) bool {
	answer, ok := errors.AsType[*pgconn.PgError](err)
	return ok && slices.ContainsFunc(states, func(state string) bool { return strings.HasPrefix(answer.Code, state) })
}

// Passing reports whether err tells of the server or the moment, and not of the
// statement, which may well succeed when it is tried again.
func Passing(err error) bool {
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	return connecting || !Is(err, AnyAnswer) ||
		Is(err, connectionFault, transactionState, rolledBack, outOfResources, Locked, intervention, systemError)
}

// RejectsRow reports whether a type, a constraint or a trigger has refused the
// values of a statement.
func RejectsRow(err error) bool {
	return Is(err, BadData, BrokenConstraint, viewCheck, TooLarge, raised)
}

// RejectsLogin reports whether a connection failed for a cause that only a change
// of settings mends: the user, the password, the database's name or TLS.
func RejectsLogin(err error) bool {
	if _, connecting := errors.AsType[*pgconn.ConnectError](err); !connecting {
		return false
	}
	says := func(phrase string) bool { return strings.Contains(err.Error(), phrase) }
	if Is(err, protocolViolation) {
		// PgBouncer gives this one code for everything, its outages too.
		return slices.ContainsFunc([]string{
			"authentication failed", "no such user", "no such database", "not allowed", "login rejected", "SSL required", "unsupported startup parameter",
		}, says)
	}
	if Is(err, AnyAnswer) {
		return Is(err, BadCredentials, UnknownDatabase, NotAllowed)
	}
	_, distrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return distrusted
}
