package sheet

import (
	"errors"
	"slices"
	"strings"
)

// vocabulary finds a cell's value by its words, without case, accents, spaces and punctuation.
type vocabulary[T comparable] map[string]T

func newVocabulary[T comparable](lists map[T]string) vocabulary[T] {
	v := vocabulary[T]{}
	for value, list := range lists {
		for word := range strings.FieldsSeq(list) {
			v[phrase(word)] = value
		}
	}
	return v
}

// find returns the zero value for an unknown word.
func (v vocabulary[T]) find(text string) T { return v[phrase(text)] }

func phrase(text string) string {
	const longest = 60
	if len(text) > longest {
		return text
	}
	return strings.Join(words(text), "")
}

// standing is what a status says of its row.
type standing int

const (
	unknownStanding standing = iota
	planned
	withdrawn
)

// "Delivered" is in neither list: it may be history to leave out, or a past day to study.
var standings = map[subject]vocabulary[standing]{
	orders: newVocabulary(map[standing]string{
		planned: "open new active ok confirmed accepted approved pending ready planned scheduled unscheduled assigned unassigned released booked ordered " +
			"created paid unpaid processing packed picked unfulfilled to_do to_deliver offen neu bestätigt bereit geplant freigegeben aktiv",
		withdrawn: "cancelled canceled cancel cancellation void voided deleted rejected refunded withdrawn inactive on_hold hold postponed " +
			"do_not_deliver storniert storno abgesagt gelöscht annulé annulée cancelado cancelada anulado annullato geannuleerd",
	}),
	vehicles: newVocabulary(map[standing]string{
		planned: "active available ok ready in_service in_use on_duty working operational idle free enabled yes true verfügbar aktiv bereit einsatzbereit frei",
		withdrawn: "inactive unavailable not_available out_of_service out_of_order off off_duty off_road down broken broken_down breakdown workshop " +
			"in_the_workshop garage repair repairs under_repair maintenance under_maintenance sold retired disabled sick holiday no false " +
			"werkstatt in_der_werkstatt defekt reparatur wartung inaktiv nicht_verfügbar außer_betrieb krank urlaub",
	}),
}

func standingOf(text string, s subject) standing { return standings[s].find(text) }

// standing reads a status. Once the user has chosen the column, a word that is neither known
// nor listed after "status:" is planned.
func (r *reader) standing(col *column, text string) standing {
	known := standingOf(text, r.subject)
	switch {
	case slices.ContainsFunc(list(col.unit), func(word string) bool { return phrase(word) == phrase(text) }):
		return withdrawn
	case known == unknownStanding && col.chosen:
		return planned
	}
	return known
}

// withdraws reads a column of yes or no, which may hold a status instead.
func (r *reader) withdraws(col *column, text string) (bool, error) {
	yes, err := yesOrNo(text)
	if known := standingOf(text, r.subject); err != nil && known != unknownStanding {
		return known == withdrawn, nil
	}
	return err == nil && yes == (col.field == fieldCancelled), err
}

// kind is what is done at a row's place.
type kind int

const (
	unknownKind kind = iota
	delivery
	collection
	// home is the depot's own row, which some planners list among the stops.
	home
)

// Yes and no answer a title such as "Pickup".
var kinds = newVocabulary(map[kind]string{
	delivery: "d delivery deliver deliveries drop drop_off unload linehaul t task service visit stop customer client order no n false " +
		"lieferung zustellung auslieferung kunde nein livraison entrega",
	collection: "p pickup pickups collection collect return returns backhaul yes y x true abholung retoure ja collecte enlèvement recogida",
	home:       "depot warehouse hub lager",
})

func kindOf(text string) kind { return kinds.find(text) }

// The priorities that words stand for.
const (
	lowPriority = 1 + iota
	normalPriority
	highPriority
	topPriority
)

var priorities = newVocabulary(map[int]string{
	lowPriority:    "l low lowest niedrig gering",
	normalPriority: "m medium normal regular standard default no false mittel nein",
	highPriority:   "h high important yes true x hoch wichtig ja",
	topPriority:    "c critical urgent highest very_high top rush express asap dringend eilig kritisch",
})

// priority reads a whole number or a word.
func (r *reader) priority(c cell) (*int, error) {
	if n := priorities.find(c.text); n > 0 {
		return &n, nil
	}
	n, err := r.whole(c)
	if err != nil {
		err = errors.New("must be a whole number, or low, normal, high or critical")
	}
	return n, err
}

func isYesOrNo(text string) bool {
	_, err := yesOrNo(text)
	return err == nil
}
