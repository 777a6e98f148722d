package sheet_test

import (
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/tripd/tripd/internal/format/sheet"
)

type workbook struct {
	*excelize.File
	t testing.TB
}

func (w workbook) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

// put fills a row, and gives its cells the number formats that are not empty.
func (w workbook) put(title, first string, values []any, formats ...string) {
	_, err := w.NewSheet(title)
	w.must(err)
	w.must(w.SetSheetRow(title, first, &values))
	for i, format := range formats {
		if format != "" {
			style, err := w.NewStyle(&excelize.Style{CustomNumFmt: &format})
			w.must(err)
			at := string(rune(first[0])+rune(i)) + first[1:]
			w.must(w.SetCellStyle(title, at, at, style))
		}
	}
}

func (w workbook) summary() string {
	data, err := w.WriteToBuffer()
	w.must(err)
	return summary(readWorkbook("f.xlsx", data.Bytes(), day))
}

var cafeHeader = []any{"id", "name", "lat", "lon", "kg", "from", "to", "service"}

func TestWorkbookCellsAreReadByValueAndIDsAsShown(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		w := workbook{excelize.NewFile(), t}
		w.must(w.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		w.put("Sheet1", "A1", []any{"Tuesday's orders"})
		w.must(w.MergeCell("Sheet1", "A1", "F1"))
		w.put("Sheet1", "B3", cafeHeader)
		w.put("Sheet1", "B5", []any{7, "Café, Nord", 52.55, 13.385, 12.5, 8.0 / 24, time.Date(2027, 1, 12, 13, 30, 0, 0, time.UTC), 4.0 / 1440},
			"000", "", "0.0", "0.0", "0", "h:mm AM/PM", "dd/mm/yy", "mm:ss")
		if got := w.summary(); got != cafe {
			t.Errorf("counting from 1904 %v: got %s", from1904, got)
		}
	}
}

func TestWorkbookSheets(t *testing.T) {
	w := workbook{excelize.NewFile(), t}
	w.put("Sheet1", "A1", []any{"Read me first"})
	w.put("Fleet", "A1", []any{"id", "kg"})
	w.put("Fleet", "A2", []any{"v", 1.234})
	w.put("Fleet", "A3", []any{"w"})
	w.must(w.MergeCell("Fleet", "B2", "B3"))
	w.put("Monday", "A1", []any{"order"})
	w.put("Monday", "A2", []any{123456789012345})
	want := `{"id":"123456789012345"}` + "\n" + `{"id":"v","capacity":{"kg":1.234}}` + "\n" + `{"id":"w","capacity":{"kg":1.234}}`
	if got := w.summary(); got != want {
		t.Errorf("got %s", got)
	}
	w.put("Tuesday", "A1", []any{"order"})
	if got := w.summary(); !strings.Contains(got, `"Tuesday": holds orders, and so does`) {
		t.Errorf("got %s", got)
	}
	w.must(w.SetSheetVisible("Tuesday", false))
	if got := w.summary(); got != want {
		t.Errorf("with a hidden sheet, got %s", got)
	}
}

func TestDamagedWorkbook(t *testing.T) {
	if got := summary(readWorkbook("f.xlsx", []byte("PK\x03\x04 cut short"), day)); !strings.Contains(got, "f.xlsx: cannot be read") {
		t.Errorf("got %s", got)
	}
}

func readWorkbook(name string, data []byte, day sheet.Day) (*sheet.Contents, error) {
	book, err := sheet.OpenWorkbook(name, data)
	if err != nil {
		return nil, err
	}
	return book.Read(day)
}
