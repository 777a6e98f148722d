package sheet

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/tripd/tripd/internal/text/spelling"
)

// What an unknown title says of its column. All are matched against its words, joined by spaces.
var (
	// ruleTitle suggests a rule, whatever the cells hold.
	ruleTitle = regexp.MustCompile(`\b(max|min|limit|window|tw|shift|break|pick ?up|skills?|requires?d?|requirements?|restrict\w*|priority|urgent|` +
		`route|tour|sequence|assigned|pinned|locked|(un)?available|availability|cancel\w*|hold|frozen|chilled|refrigerat\w*|temperature|hazmat|adr|` +
		`lift|earliest|latest|deadline|slot|territory|(start|end|home) (address|location|lat\w*|lon\w*|lng)|(vehicle|truck|van) (type|size|class))\b|fenster|kuhl|storn`)
	// measureTitle suggests one if they hold figures.
	measureTitle = regexp.MustCompile(`^(max|min|cost|window|shift|break|pickup|service|loading)|demand|capacity|weight|volume|pallet|crate|kg$|` +
		`\b(boxes|cases|parcels|packages|pieces|items|units|qty|quantity|time|minutes|hours|duration)$`)
	// clericalTitle belongs to the office's books, and has no bearing on a plan.
	clericalTitle = regexp.MustCompile(`(\b(id|no|nr|number|code|ref|reference|key|index|row|line|url|link)|nummer|nr)$|` +
		`\b(invoice|sku|ean|barcode|vat|tax|iban|account|po|tracking|fax|tel|phone|mobile|e ?mail|zip|postcode|floor|unit|apartment|apt|flat|suite|room|lot|batch|since|loyalty|seats|euro|zone|region|area|district|` +
		`year|vin|odometer|mileage|colou?r|rating|created|updated|modified|ordered|placed|booked|imported|timestamp|order (date|time)|` +
		`paid|payment|notif\w*|sms|signature|newsletter|mot|insurance|bestell\w*|erstellt|bezahlt|etage|baujahr|tuv)\b|rechnung`)
	// moneyTitle is clerical for an order. For a vehicle it may be a cost.
	moneyTitle = regexp.MustCompile(`\b(price|value|total|subtotal|revenue|cod|cash|fee|tip|discount|balance|margin|sales|amount (due|owed))\b|preis|betrag|wert|umsatz`)
)

// What its cells look like, once folded.
var (
	timeCell = regexp.MustCompile(`^(\pL+\.? )?(\d{1,2}:\d\d|\d{1,2}(\.\d\d)? ?([ap]\.?m\b|uhr)|\d{1,2}h\d\d)|^\d{1,4}[-./]\d{1,2}[-./]\d{1,4}[t, ]+\d|` +
		`^([ap]m|mornings?|afternoons?|evenings?|noon|(vor|nach)mittags?|morgens|abends|asap|(before|after|by|until|bis|ab|vor|nach) \d{1,2}(\.\d\d)?)$`)
	rangeCell = regexp.MustCompile(`^([0-2]?\d([:.h]?[0-5]\d)?) ?([ap]m|h)? ?(-|to|bis|\.\.) ?([0-2]?\d([:.h]?[0-5]\d)?) ?([ap]m|h|uhr)?($|[,;])`)
	dateCell  = regexp.MustCompile(`^\d{1,4}[-./]\d{1,2}[-./]\d{1,4}$`)
	// figureCell is a number with or without a unit, but not one as long as a serial number.
	figureCell = regexp.MustCompile(`^[-+]?(0|[1-9]\d{0,4})([.,]\d+)*( ?\pL{1,10}[23]?\.?| ?%)?$`)
)

// vetUnknown questions a column of unknown title that could hold a rule, and else warns of it.
func (r *reader) vetUnknown(c *column) {
	why, choices := r.suspect(c)
	switch {
	case why != "":
		c.question("is unknown"+why, append(choices, string(fieldRemark))...)
	case !c.untitled && c.doubt == "":
		r.warn("%s is unknown and is ignored", c)
	}
}

// suspect says why a column seems to hold a rule, and which, or returns "".
func (r *reader) suspect(c *column) (why string, choices []string) {
	values, s := r.values(c), r.subject
	if len(values) == 0 {
		return "", nil
	}
	title := strings.Join(words(fmt.Sprintf("%.60s", c.title)), " ")
	holds := func(test func(string) bool) bool {
		return slices.ContainsFunc(values, func(v cell) bool { return test(fold(v.text)) })
	}
	mostly := func(test func(string) bool) bool {
		return 2*len(slices.DeleteFunc(slices.Clone(values), func(v cell) bool { return test(fold(v.text)) })) < len(values)
	}
	measure := measureTitle.MatchString(title) && !strings.HasPrefix(title, "order ") && holds(figureCell.MatchString)
	switch nearest := r.misspelt(title); {
	case holds(func(text string) bool { return standingOf(text, s) == withdrawn && !isYesOrNo(text) }) && !strings.Contains(title, "pay"):
		return ", yet says that some rows are not to be planned", []string{string(fieldStatus)}
	case s == orders && holds(func(text string) bool { return len(text) > 2 && kindOf(text) == collection && !isYesOrNo(text) }):
		return ", yet names pickups", []string{string(fieldKind)}
	case s == orders && mostly(func(text string) bool { return !bareNumber.MatchString(text) && len(r.day.vehiclesCalled(text)) > 0 }):
		return ", yet names vehicles or drivers", []string{string(fieldVehicles)}
	case s == orders && holds(r.day.hasSkill):
		return ", yet names skills of the fleet", []string{string(fieldSkills)}
	case !measure && !ruleTitle.MatchString(title) && (clericalTitle.MatchString(title) || s == orders && moneyTitle.MatchString(title)):
		return "", nil
	case nearest != "":
		m, _ := interpret(nearest, s, nil)
		return fmt.Sprintf("; the nearest known one is %q", nearest), []string{strings.TrimSuffix(m.spell(s), ":s")}
	case mostly(rangeCell.MatchString):
		return ", yet holds times of day", []string{s.word(fieldSpan)}
	case holds(timeCell.MatchString):
		return ", yet holds times of day", []string{s.word(fieldStart), s.word(fieldEnd)}
	case c.untitled:
		return "", nil
	case s == orders && mostly(dateCell.MatchString):
		return ", yet holds dates", []string{string(fieldDate)}
	case measure, mostly(figureCell.MatchString):
		return ", yet holds figures", r.figureChoices(title)
	case mostly(isYesOrNo):
		return ", yet holds yes or no", []string{anyMeaning}
	case ruleTitle.MatchString(title):
		return ", yet its title suggests a rule", []string{anyMeaning}
	}
	return "", nil
}

func (r *reader) figureChoices(title string) []string {
	if r.subject == vehicles {
		return []string{anyMeaning}
	}
	units := r.day.Units
	if len(units) == 0 {
		units = []string{strings.ReplaceAll(title, " ", "_")}
	}
	return append(withUnits(orders.word(fieldAmount), units), "service:min")
}

// misspelt returns the name of a rule that the title is a slip away from, or "".
func (h *header) misspelt(title string) string {
	key, names := strings.ReplaceAll(title, " ", ""), dictionary[h.subject]
	if _, exact := names[key]; exact || len(key) <= 3 {
		return ""
	}
	known := []string{amountWords[h.subject][0], "weight"}
	for _, k := range slices.Sorted(maps.Keys(names)) {
		if f := names[k].field; f != fieldRemark && f != fieldLabel && f != fieldCustomer && !f.isText() {
			known = append(known, names[k].spelling)
		}
	}
	for _, unit := range commonUnits {
		known = append(known, unit, amountWords[h.subject][0]+"_"+unit)
	}
	if nearest := spelling.Nearest(key, known); spelling.Edits(key, strings.ReplaceAll(nearest, "_", "")) <= min(2, len(key)/3) {
		return nearest
	}
	return ""
}
