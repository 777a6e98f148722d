// Package schema holds the JSON Schemas of what tripd reads and writes, and the OpenAPI
// document of its HTTP routes.
package schema

import "embed"

// Files has each document under its file name. They refer to each other by those names.
//
//go:embed *.json
var Files embed.FS
