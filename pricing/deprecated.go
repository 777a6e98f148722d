package pricing

// Triple is a [SubsetRow].
//
// Deprecated: use SubsetRow.
type Triple = SubsetRow

// MostTriples is [MostSubsetRows].
//
// Deprecated: use MostSubsetRows.
const MostTriples = MostSubsetRows

// EveryFleet is [EveryType].
//
// Deprecated: use EveryType.
const EveryFleet = EveryType
