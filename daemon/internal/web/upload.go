package web

import (
	"bytes"
	"cmp"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"

	"github.com/tripd/tripd/internal/format/input"
	"github.com/tripd/tripd/internal/format/strictjson"
	"github.com/tripd/tripd/internal/service/importer"
	"github.com/tripd/tripd/internal/service/message"
	"github.com/tripd/tripd/storage"
)

// byTable lists ids under the name of their table.
type byTable map[string][]string

type importAnswer struct {
	Depot   string       `json:"depot"`
	Date    storage.Date `json:"date,omitempty"`
	Preview bool         `json:"preview"`
	// Stored counts the file's rows by table.
	Stored    map[string]int64 `json:"stored"`
	Added     byTable          `json:"added"`
	Changed   byTable          `json:"changed"`
	Removed   byTable          `json:"removed"`
	Withdrawn byTable          `json:"withdrawn"`
	Kept      byTable          `json:"kept"`
	Warnings  []string         `json:"warnings"`
	// Columns says how each of a sheet was read, and Meanings how one could be, by its subject.
	Columns  []importer.Column   `json:"columns"`
	Meanings map[string][]string `json:"meanings"`
	// Error and Faults, which has a line for each bad row, are set if nothing can be stored.
	Error  string   `json:"error,omitempty"`
	Faults []string `json:"faults,omitempty"`
}

func (s *server) postImport(w http.ResponseWriter, r *http.Request) error {
	request, err := s.importRequest(r)
	if err != nil {
		return err
	}
	release, err := takeTurn(s.imports, "imports")
	if err != nil {
		return err
	}
	defer release()
	body, err := readBody(w, r, mostFileBytes)
	if err != nil {
		return err
	}
	var result importer.Result
	file, err := uploaded(r, body)
	if err == nil {
		err = importer.Vet(file, request)
	}
	if err == nil {
		result, err = importer.Import(r.Context(), s.desk.Store, file, request)
	}
	answer := newImportAnswer(request, result)
	if err == nil {
		return sendJSON(w, http.StatusOK, answer)
	}
	if message.FaultOf(err).Code.Passing() {
		return err
	}
	answer.Error, answer.Faults = "nothing was imported: "+err.Error(), strings.Split(err.Error(), "\n")
	return sendJSON(w, http.StatusUnprocessableEntity, answer)
}

func (s *server) importRequest(r *http.Request) (request importer.Request, err error) {
	query := r.URL.Query()
	request.Day, request.OwnQuery = storage.Day{Depot: query.Get("depot"), Date: storage.Date(query.Get("date"))}, s.desk.Settings.Orders.Query != ""
	if !isText(request.Day.Depot) {
		return request, refuse("depot", request.Day.Depot, "must be a depot's id")
	}
	if date := string(request.Day.Date); date != "" && !message.IsRelative(date) {
		if _, err := storage.ParseDate(date); err != nil {
			return request, refuse("date", date, "must be a day, written YYYY-MM-DD")
		}
	}
	request.Columns, request.Geocoder = map[string]string{}, s.desk.Settings.Geocoder.Settings()
	for _, column := range query["column"] {
		cut := strings.LastIndexByte(column, '=')
		if cut < 1 || !isText(column) {
			return request, refuse("column", column, "must be a title and its meaning, such as Anlieferung=windows")
		}
		request.Columns[column[:cut]] = column[cut+1:]
	}
	var replace bool
	for name, on := range map[string]*bool{"preview": &request.Options.DryRun, "force": &request.Options.Force, "replace": &replace} {
		if *on, err = flag(r, name); err != nil {
			return request, err
		}
	}
	if replace {
		request.Options.Mode = storage.Replace
	}
	return request, nil
}

// uploaded reads the file that is the body, or the first one of a form.
func uploaded(r *http.Request, body []byte) (*input.File, error) {
	name := cmp.Or(r.URL.Query().Get("name"), "the file")
	kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")) // Any other type is the file's own.
	if kind != "multipart/form-data" {
		return input.Read(name, bytes.NewReader(body))
	}
	for form := multipart.NewReader(bytes.NewReader(body), parameters["boundary"]); ; {
		part, err := form.NextPart()
		if err != nil {
			return input.Read(name, io.MultiReader())
		}
		if part.FileName() != "" {
			return input.Read(part.FileName(), part)
		}
	}
}

func newImportAnswer(request importer.Request, result importer.Result) importAnswer {
	a := importAnswer{
		Depot: cmp.Or(result.Day.Depot, request.Day.Depot), Date: cmp.Or(result.Day.Date, request.Day.Date), Preview: request.Options.DryRun,
		Stored: map[string]int64{}, Added: byTable{}, Changed: byTable{}, Removed: byTable{}, Withdrawn: byTable{}, Kept: byTable{},
		Warnings: append([]string{}, result.Warnings...), Columns: append([]importer.Column{}, result.Columns...), Meanings: map[string][]string{},
	}
	for _, c := range result.Columns {
		a.Meanings[c.Subject] = importer.Meanings(c.Subject)
	}
	for _, c := range result.Changes {
		a.Stored[c.Table] = c.Stored
		note := func(list byTable, ids []string) {
			if len(ids) > 0 {
				list[c.Table] = ids
			}
		}
		note(a.Added, c.Added)
		note(a.Changed, c.Changed)
		note(a.Removed, c.Removed)
		note(a.Withdrawn, c.Off)
		note(a.Kept, c.Kept)
	}
	return a
}

type rosterRequest struct {
	Depot    string         `json:"depot"`
	Date     storage.Date   `json:"date"`
	Vehicles []storage.Duty `json:"vehicles"`
}

func (s *server) postRoster(w http.ResponseWriter, r *http.Request) error {
	body, err := readBody(w, r, mostMessageBytes)
	if err != nil {
		return err
	}
	var asked rosterRequest
	if err = strictjson.Decode("roster", body, &asked, nil); err == nil {
		err = message.CheckID("depot", asked.Depot)
	}
	if err == nil && asked.Date != "" {
		_, err = storage.ParseDate(string(asked.Date))
	}
	if err == nil {
		err = s.desk.Store.SetDuties(r.Context(), storage.Day{Depot: asked.Depot, Date: asked.Date}, asked.Vehicles)
	}
	if err != nil {
		return refusedInput(err)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}
