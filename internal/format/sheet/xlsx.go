package sheet

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/tripd/tripd/model"
)

// uncomputed stands in for a formula that was saved without its value.
const uncomputed = "#UNCOMPUTED!"

// Workbook is the visible sheets of an xlsx file. Opening it costs more than reading it.
type Workbook struct {
	name   string
	tables []*table
}

// Read is [ReadCSV] for a workbook.
func (w *Workbook) Read(day Day) (*Contents, error) { return read(w.name, w.tables, day.plain()) }

// OpenWorkbook unpacks an xlsx file.
func OpenWorkbook(name string, data []byte) (*Workbook, error) {
	tables, err := splitWorkbook(name, data)
	if _, named := errors.AsType[*model.InputError](err); err != nil && !named {
		err = &model.InputError{Where: name, Cause: fmt.Sprintf("cannot be read as an xlsx workbook: %v", err)}
	}
	if err != nil {
		return nil, err
	}
	return &Workbook{name, tables}, nil
}

func splitWorkbook(name string, data []byte) (tables []*table, err error) {
	defer func() { // excelize trusts the indexes inside a file
		if recover() != nil {
			err = errors.New("it is damaged")
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil {
		return nil, err
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, err
	}
	for _, title := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(title); !visible {
			continue
		}
		w := worksheet{book: book, title: title, from1904: properties.Date1904 != nil && *properties.Date1904}
		w.name = fmt.Sprintf("%s sheet %q", name, title)
		if err := w.readText(); err != nil {
			return nil, err
		}
		if err := w.readValues(); err != nil {
			return nil, err
		}
		tables = append(tables, &w.table)
	}
	if len(book.GetSheetList()) == 0 {
		return nil, errors.New("it has no sheet")
	}
	return tables, nil
}

type worksheet struct {
	table
	book     *excelize.File
	title    string
	from1904 bool
}

// readText streams the cells as they are shown, so that a sheet past the limits
// is refused before it is held in memory.
func (w *worksheet) readText() error {
	rows, err := w.book.Rows(w.title)
	if err != nil {
		return err
	}
	defer rows.Close()
	for number := 1; rows.Next(); number++ {
		texts, err := rows.Columns()
		if err != nil {
			return err
		}
		r := row{number: number, cells: make([]cell, len(texts))}
		for i, text := range texts {
			r.cells[i].text = text
		}
		if err := w.add(r); err != nil {
			return err
		}
	}
	return rows.Error()
}

// readValues adds what the shown text hides: exact numbers, the value of a cell
// merged over several rows, and formulas with no value.
func (w *worksheet) readValues() error {
	width := 0
	for _, r := range w.rows[:min(len(w.rows), headerDepth)] {
		width = max(width, len(r.cells))
	}
	for i := range w.rows {
		r := &w.rows[i]
		r.cells = append(r.cells, make([]cell, max(0, width-len(r.cells)))...)
		for column := range r.cells {
			if err := w.readValue(&r.cells[column], column+1, r.number); err != nil {
				return err
			}
		}
	}
	return nil
}

// readValue relies on excelize's answering, for any cell of a merged range, with the first.
func (w *worksheet) readValue(c *cell, column, row int) error {
	at, err := excelize.CoordinatesToCellName(column, row)
	if err != nil {
		return err
	}
	kind, kindErr := w.book.GetCellType(w.title, at)
	raw, rawErr := w.book.GetCellValue(w.title, at, excelize.Options{RawCellValue: true})
	if err := errors.Join(kindErr, rawErr); err != nil {
		return err
	}
	if c.text == "" && raw != "" {
		shown, err := w.book.GetCellValue(w.title, at)
		if c.text = cmp.Or(clean(shown), clean(raw)); err != nil {
			return err
		}
	}
	if kind == excelize.CellTypeDate {
		c.text = raw
	}
	if kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber {
		return nil
	}
	if raw == "" {
		formula, err := w.book.GetCellFormula(w.title, at)
		if formula != "" {
			c.text = uncomputed
		}
		return err
	}
	if x, err := strconv.ParseFloat(raw, 64); err == nil && !math.IsInf(x, 0) && !math.IsNaN(x) {
		c.number, c.from1904 = &x, w.from1904
	}
	return nil
}
