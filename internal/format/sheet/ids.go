package sheet

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// tellsRowsApart reports whether the rows have ids, or what it takes to make them.
func (h *header) tellsRowsApart() bool {
	if h.subject == vehicles {
		return slices.ContainsFunc([]field{fieldID, fieldLabel, fieldDriver, fieldAmount}, h.has)
	}
	return slices.ContainsFunc([]field{fieldID, fieldCustomer, fieldName, fieldLabel, fieldAddress, fieldLocation, fieldLat, fieldPosition}, h.has)
}

// makeIDs gives ids to the records of a table that has none. An id depends on its own row alone,
// except that twins are numbered, in an order that their cells decide and not their rows.
func (r *reader) makeIDs(records []*record) {
	twins := map[string][]*record{}
	for _, rec := range records {
		id := cmp.Or(rec.label, rec.vehicle.Driver, rec.model, "vehicle")
		if r.subject == orders {
			id = rec.orderID()
		}
		twins[id] = append(twins[id], rec)
	}
	for id, group := range twins {
		slices.SortStableFunc(group, func(a, b *record) int { return r.compareTwins(a.row, b.row) })
		taken := 0
		for _, rec := range group {
			rec.id, rec.twinsBefore = id, taken
			taken += max(1, rec.count)
		}
	}
}

func (r *reader) compareTwins(a, b row) int {
	for i, c := range r.columns {
		// A row counter or a status changes while the row stays the same.
		if c.field == "" || c.field == fieldRemark || c.field == fieldStatus || c.field == fieldCancelled || c.field == fieldActive {
			continue
		}
		if order := strings.Compare(a.cell(i).text, b.cell(i).text); order != 0 {
			return order
		}
	}
	return 0
}

// numberedID leaves the first as it is, so that its id outlasts the coming of a second.
func numberedID(id string, index int) string {
	if index == 0 {
		return id
	}
	return fmt.Sprintf("%s-%d", id, index+1)
}

// orderID digests who is visited, where and when. A corrected amount, a note or a cancellation
// keeps the id, as do coordinates that are added to an address. Stored orders rely on this
// recipe: a change to it would have a repeated import add them all again.
func (rec *record) orderID() string {
	o := &rec.order
	place := o.Address
	if place == "" && o.Lat != nil && o.Lon != nil {
		place = fmt.Sprintf("%.6f %.6f", *o.Lat, *o.Lon)
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q %q %t",
		rec.customer, plainTitle(o.Name), o.Location, plainTitle(place), rec.windows(), rec.kind == collection))
	label := strings.Join(words(fmt.Sprintf("%.24s", cmp.Or(o.Name, o.Location, o.Address))), "-")
	if label = cmp.Or(rec.customer, norm.NFC.String(label)); label == "" {
		return fmt.Sprintf("order-%x", digest[:6]) // the digest alone must tell a whole day apart
	}
	return fmt.Sprintf("%s-%x", label, digest[:3])
}
