package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/tripd/tripd/schema"
)

func TestTheOpenAPIDocumentHasEveryRouteAndNoOther(t *testing.T) {
	var document struct {
		Paths map[string]map[string]struct {
			Tags     []string
			Security *[]struct{}
		}
	}
	if err := json.Unmarshal(get(New(twoVersions(t, nil), Options{}), "api/schema/openapi.json").Body.Bytes(), &document); err != nil {
		t.Fatal(err)
	}
	var documented, served []string
	for path, operations := range document.Paths {
		for method, o := range operations {
			who := reader
			if o.Security != nil && len(*o.Security) == 0 {
				who = driver
			} else if slices.Contains(o.Tags, "writing") {
				who = dispatcher
			}
			documented = append(documented, fmt.Sprint(strings.ToUpper(method), " ", path, " ", who))
		}
	}
	for _, r := range new(server).routes() {
		served = append(served, fmt.Sprint(strings.TrimSuffix(r.pattern, "{$}"), " ", r.access))
	}
	slices.Sort(documented)
	if slices.Sort(served); !slices.Equal(documented, served) {
		t.Errorf("documented: %q\n    served: %q", documented, served)
	}
}

func TestEveryReferenceInTheOpenAPIDocumentLeadsSomewhere(t *testing.T) {
	text, err := schema.Files.ReadFile("openapi.json")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`"\$ref": "([^"]+)"`).FindAllStringSubmatch(string(text), -1) {
		file, pointer, _ := strings.Cut(match[1], "#")
		if file != "" {
			_, err = jsonschema.NewCompiler().Compile("../../../schema/" + match[1])
		}
		for part, rest := json.RawMessage(text), strings.Split(pointer, "/")[1:]; file == "" && err == nil; rest = rest[1:] {
			var fields map[string]json.RawMessage
			if err = json.Unmarshal(part, &fields); len(rest) == 0 {
				break
			}
			part = fields[rest[0]]
		}
		if err != nil {
			t.Fatalf("%s: %v", match[1], err)
		}
	}
}

func TestWritingIsOffByDefault(t *testing.T) {
	handler := New(twoVersions(t, nil), Options{})
	for _, r := range new(server).routes() {
		method, path, _ := strings.Cut(r.pattern, " ")
		if r.access == reader {
			if method != http.MethodGet {
				t.Errorf("%s is open to readers", r.pattern)
			}
			continue
		}
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), method, "http://localhost"+path, strings.NewReader("{}")))
		if response.Code != http.StatusForbidden || !strings.Contains(response.Body.String(), "http_write") {
			t.Errorf("%s answers %d", r.pattern, response.Code)
		}
	}
	if page := get(handler, "day?"+dairy).Body.String(); strings.Contains(page, `id="desk"`) || strings.Contains(page, "driver?t=") {
		t.Error("the page offers to write")
	}
}
