package pricing

// Triple is a [SubsetRow].
//
// Deprecated: use SubsetRow.
type Triple = SubsetRow

// Deprecated: use MostSubsetRows and EveryType.
const (
	MostTriples = MostSubsetRows
	EveryFleet  = EveryType
)
